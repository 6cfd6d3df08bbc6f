import { InputError, describe, isList } from '../../input/errors.js';
import { RandomStream } from '../../math/random.js';
import { readRowsInto, readVectorInto } from '../../math/read.js';
import type { Parameters } from '../parameters.js';
import { DIFFERENCE_STEP, Differences, type StateMap } from './state-map.js';
import type { ModelFunction } from './description.js';

/** The sizes of the points at which a Jacobian is checked. A negative one draws both signs. */
const PROBE_SIZES = [-1, -1, -1, 1, 1, -0.1, -4, 4, 30, 1000];
/** A Jacobian's entry may be off by this share of itself, and by a hundredth of that share of its row's largest. */
const SLOPE_TOLERANCE = 1e-3;

/** A user's function of the state and the input, with or without its Jacobians. */
export class FunctionMap implements StateMap {
  /** Why the last evaluation gave NaN, if it threw or its result had the wrong form. */
  failure?: { error: unknown };
  private readonly state: number[];
  private readonly input: number[];
  private named: Record<string, number> = {};
  private version = -1;
  private readonly differences: Differences;
  private readonly valueField: string;
  private readonly slopeFields: { A: string; B: string };

  constructor(
    private readonly dynamics: ModelFunction<unknown>,
    private readonly jacobian: ModelFunction<unknown> | undefined,
    private readonly names: { states: readonly string[]; inputs: readonly string[] },
    private readonly parameters: Parameters,
    /** Values that may jump by whole turns. */
    private readonly angles: readonly number[],
    private readonly field: string,
  ) {
    this.state = names.states.map(() => NaN);
    this.input = names.inputs.map(() => NaN);
    this.differences = new Differences(this, this.state.length, this.input.length, angles);
    this.valueField = `${field}.dynamics()`;
    this.slopeFields = { A: `${field}.jacobian().A`, B: `${field}.jacobian().B` };
    this.probe();
  }

  evaluate(state: Float64Array, input: Float64Array, out: Float64Array): void {
    this.failure = undefined;
    try {
      const result = this.call(this.dynamics, state, input);
      if (!copyNumbers(result, out)) readVectorInto(result, this.valueField, out.length, out);
    } catch (error) {
      this.failure = { error };
      out.fill(NaN);
    }
  }

  linearize(state: Float64Array, input: Float64Array, out: Float64Array, A: Float64Array, B: Float64Array): void {
    this.evaluate(state, input, out);
    try {
      if (this.jacobian) return this.readJacobian(this.jacobian, state, input, A, B);
    } catch {
      // It was right wherever it was checked, so this is a singular point of its formulas.
    }
    this.differences.fill(state, input, out, A, B);
  }

  private call(method: ModelFunction<unknown>, state: Float64Array, input: Float64Array): unknown {
    const { parameters } = this;
    if (this.version !== parameters.version) {
      this.version = parameters.version;
      this.named = Object.freeze(Object.fromEntries(parameters.names.map((name, i) => [name, parameters.values[i]])));
    }
    for (let i = 0; i < this.names.states.length; i++) this.state[i] = state[i];
    for (let i = 0; i < this.names.inputs.length; i++) this.input[i] = input[i];
    return method(this.state, this.input, this.named);
  }

  private readJacobian(
    jacobian: ModelFunction<unknown>,
    state: Float64Array,
    input: Float64Array,
    A: Float64Array,
    B: Float64Array,
  ): void {
    const result = this.call(jacobian, state, input) as { A?: unknown; B?: unknown } | undefined;
    const isPair = Array.isArray(result) && result.length === 2;
    if (!isPair && result?.A === undefined)
      throw new InputError(`${this.field}.jacobian()`, describe(result), '{ A, B }');
    const n = this.names.states.length;
    const m = this.names.inputs.length;
    readRowsInto(isPair ? result[0] : result?.A, this.slopeFields.A, n, n, A, 0, n);
    readRowsInto(isPair ? result[1] : result?.B, this.slopeFields.B, n, m, B, 0, m);
  }

  /** Checks the result's form and the Jacobians, at those of a few random points where the function is defined. */
  private probe(): void {
    const random = new RandomStream(0, 'model');
    const value = new Float64Array(this.state.length);
    const faults: unknown[] = [];
    let defined = 0;
    for (const size of PROBE_SIZES) {
      const draw = (): number => random.between(Math.min(size, 0), Math.abs(size));
      const [state, input] = [Float64Array.from(this.state, draw), Float64Array.from(this.input, draw)];
      this.evaluate(state, input, value);
      const error = this.failure?.error;
      if (error instanceof InputError && error.field.startsWith(this.valueField)) throw error;
      if (!this.jacobian || !value.every(Number.isFinite)) continue;
      defined++;
      const [A, B] = this.newJacobians();
      try {
        this.readJacobian(this.jacobian, state, input, A, B);
      } catch (error) {
        faults.push(error);
        continue;
      }
      this.compare([A, B], state, input, value);
    }
    if (defined === 0 || faults.length < defined) return;
    if (faults[0] instanceof InputError) throw faults[0];
    throw new InputError(`${this.field}.jacobian`, describeThrow(faults[0]), 'one that returns { A, B }');
  }

  private newJacobians(): [Float64Array, Float64Array] {
    const n = this.state.length;
    return [new Float64Array(n * n), new Float64Array(n * this.input.length)];
  }

  /** The gap between differences of two steps shows how far either can be trusted. */
  private compare(given: Float64Array[], state: Float64Array, input: Float64Array, value: Float64Array): void {
    const { states, inputs } = this.names;
    const [fine, coarse] = [DIFFERENCE_STEP, 10 * DIFFERENCE_STEP].map((step) => {
      const jacobians = this.newJacobians();
      new Differences(this, states.length, inputs.length, this.angles, step).fill(state, input, value, ...jacobians);
      return jacobians;
    });
    [states, inputs].forEach((columns, part) => {
      given[part].forEach((slope, at) => {
        const [row, column] = [Math.floor(at / columns.length), at % columns.length];
        const measured = fine[part][at];
        const largest = Math.max(...fine[part].subarray(at - column, at - column + columns.length).map(Math.abs));
        const rounding = (10 * Number.EPSILON * (1 + Math.abs(value[row]))) / DIFFERENCE_STEP;
        const doubt = 10 * Math.abs(measured - coarse[part][at]) + rounding;
        if (!(Math.abs(slope - measured) > SLOPE_TOLERANCE * (Math.abs(measured) + largest / 100) + doubt)) return;
        const short = (entry: number): number => Number(entry.toPrecision(5));
        throw new InputError(
          `${this.field}.jacobian().${'AB'[part]}[${row}][${column}]`,
          `${short(slope)} at the state [${Array.from(state, short)}] and the input [${Array.from(input, short)}]`,
          `${short(measured)}, which differences give for the slope of "${states[row]}" by "${columns[column]}"`,
        );
      });
    });
  }
}

/** False unless `value` is a list of the right length and all numbers. Unlike a user's data, they may be NaN. */
function copyNumbers(value: unknown, out: Float64Array): boolean {
  if (typeof value === 'number' && out.length === 1) out[0] = value;
  else if (!isList(value) || value.length !== out.length) return false;
  else {
    for (let i = 0; i < out.length; i++) {
      const entry = value[i];
      if (typeof entry !== 'number') return false;
      out[i] = entry;
    }
  }
  return true;
}

export function describeThrow(error: unknown): string {
  if (error instanceof InputError) return `${error.found} as ${error.field}`;
  return `a function that throws ${describe(error instanceof Error ? error.message : error)}`;
}
