import * as z from 'zod';
import { InputError, describe } from '../input/errors.js';
import { readJson } from './json.js';
import { checkJson, isRecord } from './json/check.js';

/** A kind of JSON file. */
export interface StoredFormat<Schema extends z.ZodType> {
  /** For messages, such as "a problem file". */
  kind: string;
  /** The newest version that this release reads. */
  version: number;
  /** Of the whole file, `version` included. */
  schema: Schema;
}

/** A slip of the pen makes one key unknown and one missing. Past this many, it is another kind of file. */
const MOST_STRAY_KEYS = 4;

function checkKind(value: Record<string, unknown>, { kind, schema }: StoredFormat<z.ZodType>): void {
  if (!(schema instanceof z.ZodObject)) return;
  const required = Object.keys(schema.shape).filter((key) => !schema.shape[key].safeParse(undefined).success);
  const missing = required.filter((key) => !Object.hasOwn(value, key));
  const unknown = Object.keys(value).filter((key) => !Object.hasOwn(schema.shape, key));
  if (missing.length === 0 || unknown.length === 0 || missing.length + unknown.length <= MOST_STRAY_KEYS) return;
  const found = `another kind of file, with the key ${describe(unknown[0])}`;
  throw new InputError('the top level', found, `${kind}, with ${required.join(', ')}`);
}

/** Checks parsed JSON. The version comes first, since a newer file's unknown keys are not its fault. */
export function checkStored<Schema extends z.ZodType>(value: unknown, format: StoredFormat<Schema>): z.output<Schema> {
  if (!isRecord(value)) throw new InputError('the top level', describe(value), `an object: ${format.kind}`);
  const { version } = value;
  if (typeof version === 'number' && Number.isInteger(version) && version > format.version) {
    const expected = `at most ${format.version}: this file is from a newer release, so update drp-l1ac`;
    throw new InputError('version', String(version), expected);
  }
  delete value.$schema;
  checkKind(value, format);
  return checkJson(format.schema, value, '');
}

/** Puts the file's name before the field of an `InputError`. Any other error comes back as it is. */
export function locateError(error: unknown, path: string): unknown {
  return error instanceof InputError ? new InputError(`${path}: ${error.field}`, error.found, error.expected) : error;
}

export function inFile<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw locateError(error, path);
  }
}

/** Reads and checks a versioned JSON file. */
export function readStored<Schema extends z.ZodType>(path: string, format: StoredFormat<Schema>): z.output<Schema> {
  const value = readJson(path);
  return inFile(path, () => checkStored(value, format));
}
