import { type ChildProcessByStdio, spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { printNote } from '../../src/cli/output.js';
import { inRoot } from '../product.js';

const ENVIRONMENT = inRoot('out/bench/venv');
const INTERPRETER = join(ENVIRONMENT, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const REQUIREMENTS = inRoot('bench/peers/python/requirements.txt');
const THREAD_VARIABLES = ['OMP', 'OPENBLAS', 'MKL', 'RAYON'].map((library) => `${library}_NUM_THREADS`);

function findPython(): string {
  const isRecent = (name: string): boolean =>
    spawnSync(name, ['-c', 'import sys; sys.exit(sys.version_info < (3, 11))']).status === 0;
  const found = (process.env.PYTHON ? [process.env.PYTHON] : ['python3', 'python', 'py']).find(isRecent);
  if (found) return found;
  throw new Error('The peers need Python 3.11 or later: put it on the PATH, or name it in the PYTHON variable.');
}

function run(command: string, args: string[], failure: string): void {
  if (spawnSync(command, args, { stdio: ['ignore', 2, 2] }).status !== 0) throw new Error(failure);
}

/** Installs the pinned peers in an environment of their own, unless they are there. Returns the pins. */
export function installPeers(): string[] {
  const pins = readFileSync(REQUIREMENTS, 'utf8');
  // Written last, so that an install that was cut short is done again.
  const stamp = join(ENVIRONMENT, 'installed.txt');
  if (!existsSync(INTERPRETER) || !existsSync(stamp) || readFileSync(stamp, 'utf8') !== pins) {
    const python = findPython();
    printNote(`Installing the peers in ${ENVIRONMENT}`);
    run(
      python,
      ['-m', 'venv', '--clear', ENVIRONMENT],
      'Python could not make an environment: it needs its venv module.',
    );
    const install = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', REQUIREMENTS];
    run(INTERPRETER, install, 'pip could not install the peers: its message is above.');
    writeFileSync(stamp, pins);
  }
  return pins.trim().split(/\s+/);
}

/** The peers' process, on one thread. It answers one call at a time. */
export class Python {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly answers: AsyncIterator<string>;

  constructor() {
    const env = { ...process.env, ...Object.fromEntries(THREAD_VARIABLES.map((name) => [name, '1'])) };
    this.child = spawn(INTERPRETER, [inRoot('bench/peers/python/serve.py')], {
      env,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    // A process that has died shows as a missing answer.
    this.child.stdin.on('error', () => undefined);
    this.answers = createInterface(this.child.stdout)[Symbol.asyncIterator]();
  }

  async call<Answer>(
    call: 'start' | 'plan' | 'repeat' | 'subproblem' | 'multistart' | 'start_shooting' | 'shoot',
    message: object,
  ): Promise<Answer> {
    this.child.stdin.write(`${JSON.stringify({ call, ...message })}\n`);
    const { done, value } = await this.answers.next();
    if (done) throw new Error("The peers' process ended early: its message is above.");
    return JSON.parse(value) as Answer;
  }

  close(): void {
    this.child.stdin.end();
  }
}
