import { InvalidArgumentError, Option } from 'commander';
import { LIMITS } from '../input/limits.js';
import { DEFAULT_SEED } from '../math/random.js';
import { ENCODINGS } from '../planner/request/options.js';
import { BACKENDS } from '../solvers/problem.js';

type Parser<Value> = (text: string) => Value;

/** `Number` alone takes an empty string for 0, and hexadecimal. */
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberParser(accepts: (value: number) => boolean, expected: string): Parser<number> {
  return (text) => {
    const value = DECIMAL.test(text.trim()) ? Number(text) : NaN;
    if (!(Math.abs(value) <= LIMITS.magnitude && accepts(value)))
      throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export function wholeNumber(least: number, most: number): Parser<number> {
  const accepts = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return numberParser(accepts, `a whole number from ${least} to ${most}`);
}

export function numberBetween(least: number, most: number): Parser<number> {
  return numberParser((value) => value >= least && value <= most, `a number from ${least} to ${most}`);
}

export const positiveNumber = numberParser((value) => value > 0, 'a number above 0');

/** Values with commas between them, such as `0.02,0.04`. */
export function listOf<Value>(parser: Parser<Value>): Parser<Value[]> {
  return (text) => text.split(',').map((entry) => parser(entry));
}

export function seedOption(): Option {
  return new Option('--seed <number>', 'seed of the random draws')
    .argParser(numberParser(Number.isInteger, 'a whole number'))
    .default(DEFAULT_SEED);
}

export function backendOption(): Option {
  return new Option('--backend <name>', 'the solver').choices(BACKENDS);
}

export function encodingOption(): Option {
  return new Option('--encoding <name>', 'the form of the risk constraint').choices(ENCODINGS);
}
