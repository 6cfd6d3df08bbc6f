import * as z from 'zod';
import { parse } from '../../input/schema.js';

/** A list of more entries is searched for its first fault before the schema sees it. */
const SHORT_LIST = 32;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * MATLAB writes a struct's unused field as [], and both Inf and NaN as null; Python writes None as null. Where null
 * stands for a number that is not a limit it may be a NaN, and a default in its place could make a plan unsafe.
 */
function meansAbsent(value: unknown, field: z.ZodType): boolean {
  if (value !== null && !(Array.isArray(value) && value.length === 0)) return false;
  if (!field.safeParse(undefined).success) return false;
  if (value !== null || !field.safeParse(1).success) return true;
  return JSON.stringify(z.toJSONSchema(field, { unrepresentable: 'any', io: 'input' })).includes('"null"');
}

type ListVisitor = (list: unknown[], entry: z.core.$ZodType) => void;

/** Deletes the optional keys whose value is another language's way to leave them out. Inner lists are visited first. */
function walk(schema: z.core.$ZodType, value: unknown, onList?: ListVisitor): void {
  if (typeof value !== 'object' || value === null) return;
  if (schema instanceof z.ZodUnion) {
    for (const option of schema.options) walk(option, value, onList);
  } else if (schema instanceof z.ZodPipe) {
    walk(schema.in, value, onList);
    walk(schema.out, value, onList);
  } else if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    walk(schema.unwrap(), value, onList);
  } else if (schema instanceof z.ZodArray && Array.isArray(value)) {
    for (const entry of value) walk(schema.element, entry, onList);
    onList?.(value, schema.element);
  } else if (schema instanceof z.ZodObject && isRecord(value)) {
    for (const [key, field] of Object.entries<z.ZodType>(schema.shape)) {
      if (meansAbsent(value[key], field)) Reflect.deleteProperty(value, key);
      else walk(field, value[key], onList);
    }
  }
}

export function dropAbsentKeys(schema: z.core.$ZodType, value: unknown): void {
  walk(schema, value);
}

/**
 * Checks parsed JSON against a schema. Zod reports every fault, at a kilobyte each, so a long list is first cut off
 * behind its first one.
 */
export function checkJson<Schema extends z.ZodType>(schema: Schema, value: unknown, root: string): z.output<Schema> {
  const cuts: [list: unknown[], tail: unknown[]][] = [];
  walk(schema, value, (list, entry) => {
    const fault = list.length > SHORT_LIST ? list.findIndex((each) => !z.safeParse(entry, each).success) : -1;
    if (fault >= 0) cuts.push([list, list.splice(Math.max(fault + 1, SHORT_LIST))]);
  });
  const checked = parse(schema, value, root);
  if (cuts.length === 0) return checked;
  // The lists were meant for another branch of a union.
  for (const [list, tail] of cuts.reverse()) for (const entry of tail) list.push(entry);
  return parse(schema, value, root);
}
