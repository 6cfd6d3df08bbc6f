import type * as z from 'zod';
import { InputError, describe } from '../input/errors.js';
import { parse } from '../input/schema.js';
import { dropAbsentKeys, isRecord } from './absent.js';
import { readJson } from './json.js';

/** A kind of JSON file. */
export interface StoredFormat<Schema extends z.ZodType> {
  /** For messages, such as "a problem file". */
  kind: string;
  /** The newest version that this release reads. */
  version: number;
  /** Of the whole file, `version` included. */
  schema: Schema;
}

/** Runs `read`, and puts the file's name before the field in any `InputError`. */
export function inFile<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.field}`, error.found, error.expected) : error;
  }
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
  dropAbsentKeys(format.schema, value);
  return parse(format.schema, value, '');
}

/** Reads and checks a versioned JSON file. */
export function readStored<Schema extends z.ZodType>(path: string, format: StoredFormat<Schema>): z.output<Schema> {
  const value = readJson(path);
  return inFile(path, () => checkStored(value, format));
}
