#!/usr/bin/env node
import { Console } from 'node:console';
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { EXIT, explainOutputError, printNote } from './output.js';

/** What each file in commands/ exports. */
interface CommandModule {
  /** Whole command lines, for `--help`. */
  examples: readonly string[];
  /** Adds the arguments, the options other than `--json`, and the action. */
  define(command: Command): void;
}

const SUMMARIES: Record<string, string> = {
  plan: 'plan one step from a problem file',
  export: "write a problem's converged subproblem in MPS format",
  simulate: 'run one closed loop on a scenario',
  experiment: 'compare the methods over many runs',
  merge: 'join the shards of an experiment',
  init: 'write a scenario or problem file to edit',
  certify: 'compute the radii, and say what they guarantee',
  calibrate: 'turn recorded tracks into a radius for each stage',
  replay: 'plan among recorded tracks',
  serve: 'answer JSON-RPC on standard input and output, for other languages',
  bench: 'time every backend and encoding on a problem or scenario',
  playground: 'serve a page that runs the planner live',
};

function formatExamples(examples: readonly string[]): string {
  return `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  ${line}`).join('\n')}`;
}

async function createProgram(args: readonly string[]): Promise<Command> {
  const { version, description } = createRequire(import.meta.url)('../../package.json') as Record<string, string>;
  const program = new Command('drp')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => printNote(text.replace(/^error:/, 'drp:').trimEnd()) })
    .addHelpText('after', formatExamples(['drp simulate figure-eight', 'drp plan --help']));
  // Only the command that is asked for is loaded, which keeps the start quick.
  const asked = args.find((arg) => arg !== 'help' && !arg.startsWith('-'));
  for (const [name, summary] of Object.entries(SUMMARIES)) {
    const command = program.command(name).description(summary).showHelpAfterError(`See drp ${name} --help.`);
    if (name !== asked) continue;
    const { define, examples } = (await import(`./commands/${name}.js`)) as CommandModule;
    define(command);
    command.option('--json', 'print the result as JSON, and nothing else');
    command.addHelpText('after', formatExamples(examples));
  }
  return program;
}

function refuse(error: unknown): void {
  process.exitCode = EXIT.refused;
  if (!(error instanceof Error)) printNote(`drp: ${String(error)}`);
  else printNote(`drp: ${process.env.DRP_DEBUG ? error.stack : error.message}`);
}

// Whatever a solver or a library logs must stay out of the result.
globalThis.console = new Console(process.stderr);
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, like `head`, is no fault.
  if (error.code !== 'EPIPE') refuse(explainOutputError(error));
});

// The process ends by itself: `process.exit` would cut off output that a pipe has not yet taken.
try {
  const args = process.argv.slice(2);
  await (await createProgram(args)).parseAsync(args, { from: 'user' });
} catch (error) {
  if (!(error instanceof CommanderError)) refuse(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT.refused;
}
