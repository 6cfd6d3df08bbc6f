import { InputError } from '../input/errors.js';
import { checkKeys } from '../input/schema.js';
import { badNumberError, isUsableNumber } from '../math/read.js';

/** A model's named numbers, which may change between calls. */
export class Parameters {
  readonly names: readonly string[];
  /** In the order of `names`. */
  readonly values: Float64Array;
  /** Goes up when a value changes, for those who keep a copy. */
  version = 0;
  private readonly defaults: Float64Array;

  /** Those in `positive` must stay above 0. */
  constructor(
    defaults: Readonly<Record<string, number>> = {},
    private readonly positive: readonly string[] = [],
  ) {
    this.names = Object.keys(defaults);
    this.defaults = Float64Array.from(Object.values(defaults));
    this.values = this.defaults.slice();
  }

  /** Refuses anything but nothing, or some of the names with numbers. */
  check(given: unknown, field: string): void {
    if (given === undefined) return;
    if (this.names.length === 0) {
      if (typeof given === 'object' && given !== null && Object.keys(given).length === 0) return;
      throw new InputError(field, 'parameters', 'none, as the model has none');
    }
    checkKeys(given, field, this.names);
    for (const name in given as object) {
      const value = (given as Record<string, unknown>)[name];
      if (value === undefined) continue;
      if (!isUsableNumber(value)) throw badNumberError(value, `${field}.${name}`);
      if (value <= 0 && this.positive.includes(name)) {
        throw new InputError(`${field}.${name}`, String(value), 'more than 0');
      }
    }
  }

  /** Takes the given values, and the model's own for the rest. Bad input changes nothing. */
  set(given: unknown, field: string): void {
    this.check(given, field);
    const { names, values, defaults } = this;
    const record = given as Record<string, number | undefined> | undefined;
    for (let i = 0; i < names.length; i++) {
      const value = (record && Object.hasOwn(record, names[i]) ? record[names[i]] : undefined) ?? defaults[i];
      if (value !== values[i]) this.version++;
      values[i] = value;
    }
  }
}
