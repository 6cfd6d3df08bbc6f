import * as z from 'zod';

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

/** Deletes, in place, the optional keys whose value is another language's way to leave them out. */
export function dropAbsentKeys(schema: z.core.$ZodType, value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (schema instanceof z.ZodUnion) {
    for (const option of schema.options) dropAbsentKeys(option, value);
  } else if (schema instanceof z.ZodPipe) {
    dropAbsentKeys(schema.in, value);
    dropAbsentKeys(schema.out, value);
  } else if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    dropAbsentKeys(schema.unwrap(), value);
  } else if (schema instanceof z.ZodArray && Array.isArray(value)) {
    for (const entry of value) dropAbsentKeys(schema.element, entry);
  } else if (schema instanceof z.ZodObject && isRecord(value)) {
    for (const [key, field] of Object.entries<z.ZodType>(schema.shape)) {
      if (meansAbsent(value[key], field)) Reflect.deleteProperty(value, key);
      else dropAbsentKeys(field, value[key]);
    }
  }
}
