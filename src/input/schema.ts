import { closest, distance } from 'fastest-levenshtein';
import type * as z from 'zod';
import { InputError, describe, isList } from './errors.js';

type Issue = z.core.$ZodIssue;

/** A union's branch that fails with one of these, at its top, was not the one meant. */
const WRONG_KIND = ['invalid_type', 'invalid_value', 'custom'];

const TYPE_NAMES: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  object: 'an object',
  array: 'a list',
};

/** The error for a key that is not among `known`, with the nearest key that is. */
export function unknownKeyError(parent: string, key: string, known: readonly string[]): InputError {
  const shortKey = key.slice(0, 60);
  const nearest = known.find((name) => name.toLowerCase() === shortKey.toLowerCase()) ?? closest(shortKey, known);
  const isNear =
    distance(shortKey.toLowerCase(), nearest.toLowerCase()) <=
    Math.min(shortKey.length - 1, Math.max(2, nearest.length / 2));
  const expected = isNear ? `"${nearest}"` : `one of ${known.join(', ')} (the nearest is "${nearest}")`;
  return new InputError(parent === '' ? shortKey : `${parent}.${shortKey}`, 'an unknown key', expected);
}

/** Refuses anything but an object whose keys are all known. For hot paths, where a schema would be too slow. */
export function checkKeys(value: unknown, field: string, known: readonly string[]): void {
  if (typeof value !== 'object' || value === null || isList(value)) {
    throw new InputError(field, describe(value), 'an object');
  }
  for (const key in value) if (!known.includes(key)) throw unknownKeyError(field, key, known);
}

function pathOf(root: string, path: readonly PropertyKey[]): string {
  const tail = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return root === '' ? tail.replace(/^\./, '') : root + tail;
}

function valueAt(value: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((parent, key) => (parent as Record<PropertyKey, unknown> | undefined)?.[key], value);
}

function expectation(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES[issue.expected] ?? issue.expected;
    case 'too_small':
      return `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${issue.origin === 'array' ? ' entries' : ''}`;
    case 'too_big':
      return `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${issue.origin === 'array' ? ' entries' : ''}`;
    case 'invalid_value':
      return issue.values.map((value) => JSON.stringify(value)).join(' or ');
    case 'invalid_union':
      if ('options' in issue && issue.options) return issue.options.map((value) => JSON.stringify(value)).join(' or ');
      return [...new Set(issue.errors.map((branch) => expectation(branch[0])))].join(', or ') || issue.message;
    default:
      return issue.message;
  }
}

function unknownKeys(issue: Issue): number {
  return issue.code === 'unrecognized_keys' ? issue.keys.length : 0;
}

/** The issue that says most: a misspelt key explains a missing one, and a union's closest branch explains the union. */
function mostTelling(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const [deepest] = issue.errors
    .map(mostTelling)
    .filter(({ code, path }) => path.length > 0 || !WRONG_KIND.includes(code))
    .sort((first, second) => second.path.length - first.path.length || unknownKeys(first) - unknownKeys(second));
  return deepest ? { ...deepest, path: [...issue.path, ...deepest.path] } : issue;
}

/** Carries an object's known keys out in the message, since the issue itself lists only the unknown ones. */
function listKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.code === 'unrecognized_keys' ? Object.keys((issue.inst as z.ZodObject).shape).join(' ') : undefined;
}

/**
 * Checks `value` against a schema, and throws the first fault as an `InputError` whose path starts at `root`.
 * A refinement's message is read as what was expected.
 */
export function parse<Schema extends z.ZodType>(schema: Schema, value: unknown, root: string): z.output<Schema> {
  const result = schema.safeParse(value, { error: listKnownKeys, jitless: true });
  if (result.success) return result.data;
  const issue = mostTelling(result.error.issues);
  const field = pathOf(root, issue.path);
  if (issue.code === 'unrecognized_keys') throw unknownKeyError(field, issue.keys[0], issue.message.split(' '));
  throw new InputError(field || 'the top level', describe(valueAt(value, issue.path)), expectation(issue));
}
