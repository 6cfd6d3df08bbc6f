import { InputError, describe } from '../../input/errors.js';
import { differentiate } from '../formula/differentiate.js';
import { Graph, type Term } from '../formula/graph.js';
import { NAME, parseFormula } from '../formula/parse.js';
import { Tape } from '../formula/tape.js';
import type { Parameters } from '../parameters.js';
import { Differences, type StateMap } from './state-map.js';

/** n terms of a graph whose variables are the states, the inputs, the parameters and `extras`, in order. */
export class FormulaMap implements StateMap {
  /** The states and the inputs. */
  readonly variables: readonly Term[];
  /** The index of the first variable after the parameters. */
  readonly firstExtra: number;
  private readonly values: Tape;
  private readonly valuesAndSlopes: Tape;
  private readonly differences: Differences;
  private version = -1;

  constructor(
    readonly graph: Graph,
    readonly results: readonly Term[],
    readonly inputCount: number,
    readonly parameters: Parameters,
    private readonly extras: Float64Array = new Float64Array(0),
  ) {
    const stateCount = results.length;
    this.variables = Array.from({ length: stateCount + inputCount }, (_, i) => graph.variable(i));
    this.firstExtra = this.variables.length + parameters.names.length;
    const byState = differentiate(graph, results, this.variables.slice(0, stateCount));
    const byInput = differentiate(graph, results, this.variables.slice(stateCount));
    this.values = new Tape(graph, results, this.firstExtra + extras.length);
    this.valuesAndSlopes = new Tape(graph, [...results, ...byState, ...byInput], this.firstExtra + extras.length);
    this.differences = new Differences(this, stateCount, inputCount);
  }

  evaluate(state: Float64Array, input: Float64Array, out: Float64Array): void {
    this.run(this.values, state, input);
    this.values.read(0, this.results.length, out);
  }

  linearize(state: Float64Array, input: Float64Array, out: Float64Array, A: Float64Array, B: Float64Array): void {
    const tape = this.valuesAndSlopes;
    const n = this.results.length;
    this.run(tape, state, input);
    tape.read(0, n, out);
    if (tape.read(n, n * n, A) && tape.read(n + n * n, n * this.inputCount, B)) return;
    // The chain rule gives 0 / 0 where the slope may well exist, as for the drag v * sqrt(v^2) at rest.
    this.differences.fill(state, input, out, A, B);
  }

  private run(tape: Tape, state: Float64Array, input: Float64Array): void {
    const { parameters, inputCount, extras, firstExtra } = this;
    const { registers } = tape;
    const n = this.results.length;
    if (this.version !== parameters.version) {
      this.version = parameters.version;
      this.values.registers.set(parameters.values, n + inputCount);
      this.valuesAndSlopes.registers.set(parameters.values, n + inputCount);
    }
    for (let i = 0; i < n; i++) registers[i] = state[i];
    for (let i = 0; i < inputCount; i++) registers[n + i] = input[i];
    for (let i = 0; i < extras.length; i++) registers[firstExtra + i] = extras[i];
    tape.run();
  }
}

/** Reads a formula for each state. `field` is the model's. */
export function readFormulas(
  formulas: readonly string[],
  names: { states: readonly string[]; inputs: readonly string[] },
  parameters: Parameters,
  field: string,
): FormulaMap {
  const { states, inputs } = names;
  if (formulas.length !== states.length) {
    throw new InputError(
      `${field}.dynamics`,
      describe(formulas),
      `a list of ${states.length}: a formula for each state`,
    );
  }
  const graph = new Graph(`${field}.dynamics`);
  const terms = new Map<string, Term>();
  for (const [key, list] of Object.entries({ states, inputs, parameters: parameters.names })) {
    for (const name of list) {
      if (!NAME.test(name)) {
        throw new InputError(`${field}.${key}`, describe(name), 'a name of letters, digits and _, with no digit first');
      }
      terms.set(name, graph.variable(terms.size));
    }
  }
  const results = formulas.map((text, i) => parseFormula(text, `${field}.dynamics[${i}]`, graph, terms));
  return new FormulaMap(graph, results, inputs.length, parameters);
}
