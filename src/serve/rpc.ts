// JSON-RPC 2.0, apart from what the methods do.
import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { checkKeys, unknownKeyError } from '../input/schema.js';
import { parseJsonBytes } from '../io/json.js';
import { isRecord } from '../io/json/check.js';
import { SolverUnavailableError, messageOf } from '../solvers/errors.js';
import { unpackArrays } from './packed.js';

export type Params = Record<string, unknown>;
export type Methods = Readonly<Record<string, (params: Params) => unknown>>;

export interface ServeOptions {
  /** Takes the faults of notifications, which may get no answer. */
  note(text: string): void;
  /** The descriptor of a file that the client writes arrays to. */
  arrays?: number;
}

type Id = string | number | null;

export const LONGEST_LINE = LIMITS.fileBytes;
const MOST_IN_A_BATCH = 1_000;
const KEYS = ['jsonrpc', 'id', 'method', 'params'];
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const CODES = { parse: -32700, request: -32600, method: -32601, params: -32602, internal: -32603, solver: -32000 };

function failure(id: Id, code: number, error: unknown): string {
  const data =
    error instanceof InputError ? { field: error.field, found: error.found, expected: error.expected } : undefined;
  return JSON.stringify({ jsonrpc: '2.0', id, error: { code, message: messageOf(error), data } });
}

function isId(id: unknown): id is Id {
  return typeof id === 'string' || Number.isFinite(id) || id === null;
}

function readCall(message: unknown): { method: string; params: object } {
  checkKeys(message, 'message', KEYS);
  const { jsonrpc, id, method, params = {} } = message as Params;
  if (jsonrpc !== '2.0') throw new InputError('jsonrpc', describe(jsonrpc), '"2.0"');
  if (id !== undefined && !isId(id)) throw new InputError('id', describe(id), 'a number or text');
  if (typeof method !== 'string') throw new InputError('method', describe(method), 'text');
  if (typeof params !== 'object' || params === null) throw new InputError('params', describe(params), 'an object');
  return { method, params };
}

/** Some clients can only pass parameters by position, and put the object in a list. */
function byName(params: object, arrays?: number): Params {
  const named: unknown = Array.isArray(params) && params.length <= 1 ? (params[0] ?? {}) : params;
  if (!isRecord(named)) throw new InputError('params', describe(params), 'an object');
  unpackArrays(named, arrays);
  return named;
}

export class Dispatcher {
  constructor(
    private readonly methods: Methods,
    private readonly options: ServeOptions,
  ) {}

  /** The answer to a line, if it is owed one. `undefined` stands for a line that was too long. */
  async answer(line: Buffer | undefined): Promise<string | undefined> {
    if (!line) {
      const most = `${LONGEST_LINE / 2 ** 20} MiB`;
      return failure(null, CODES.request, new InputError('message', `more than ${most}`, `a line of at most ${most}`));
    }
    const bytes = line.subarray(line[0] === BYTE_ORDER_MARK[0] && line.indexOf(BYTE_ORDER_MARK) === 0 ? 3 : 0);
    if (bytes.every((byte) => byte <= 32)) return undefined;
    let message: unknown;
    try {
      message = parseJsonBytes(bytes, 'message');
    } catch (error) {
      return failure(null, CODES.parse, error);
    }
    return Array.isArray(message) ? this.answerBatch(message) : this.answerCall(message);
  }

  private async answerBatch(messages: readonly unknown[]): Promise<string | undefined> {
    if (messages.length === 0 || messages.length > MOST_IN_A_BATCH) {
      return failure(
        null,
        CODES.request,
        new InputError('message', describe(messages), `1 to ${MOST_IN_A_BATCH} calls`),
      );
    }
    const answers: string[] = [];
    let length = 0;
    for (const message of messages) {
      const answer = await this.answerCall(message, length > LONGEST_LINE);
      if (answer !== undefined) length += answers[answers.push(answer) - 1].length;
    }
    return answers.length > 0 ? `[${answers.join()}]` : undefined;
  }

  private async answerCall(message: unknown, isFull: boolean = false): Promise<string | undefined> {
    const id = isRecord(message) && isId(message.id) ? message.id : null;
    let code = CODES.request;
    try {
      if (isFull) throw new InputError('message', 'a batch whose answers have filled a line', 'a shorter batch');
      const { method, params } = readCall(message);
      code = CODES.method;
      if (!Object.hasOwn(this.methods, method)) {
        throw new InputError(
          'method',
          describe(method),
          unknownKeyError('', method, Object.keys(this.methods)).expected,
        );
      }
      code = CODES.params;
      const result = (await this.methods[method](byName(params, this.options.arrays))) ?? null;
      return 'id' in (message as Params) ? JSON.stringify({ jsonrpc: '2.0', id, result }) : undefined;
    } catch (error) {
      if (!(error instanceof InputError))
        code = error instanceof SolverUnavailableError ? CODES.solver : CODES.internal;
      if (code === CODES.request || 'id' in (message as Params)) return failure(id, code, error);
      this.options.note(`drp: ${messageOf(error)}`);
      return undefined;
    }
  }
}
