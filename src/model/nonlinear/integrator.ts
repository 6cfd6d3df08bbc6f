import { copyInto } from '../../math/vector.js';
import type { Term } from '../formula/graph.js';
import type { StateMap } from './state-map.js';
import { FormulaMap } from './formula-map.js';

/** The classical Runge-Kutta method: how far into the step each rate is taken, and its weight. */
const NODES = [0, 0.5, 0.5, 1];
const WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];
/** Terms of the rates times states and inputs. Above this, a step in formulas would be slow to build. */
const LARGEST_UNROLLED = 8_000;

/** A state, and its derivatives by the state and the input that a step began with. */
class Sensitive {
  readonly value: Float64Array;
  readonly A: Float64Array;
  readonly B: Float64Array;

  constructor(
    private readonly n: number,
    private readonly m: number,
  ) {
    this.value = new Float64Array(n);
    this.A = new Float64Array(n * n);
    this.B = new Float64Array(n * m);
  }

  /** The chain rule, for a map with this one's Jacobians whose state has the Jacobians `innerA` and `innerB`. */
  chain(innerA: Float64Array, innerB: Float64Array, A: Float64Array, B: Float64Array): void {
    const { n, m } = this;
    for (let i = 0; i < n * n; i++) A[i] = 0;
    copyInto(this.B, B);
    for (let row = 0; row < n; row++) {
      for (let k = 0; k < n; k++) {
        const slope = this.A[row * n + k];
        if (slope === 0) continue;
        for (let j = 0; j < n; j++) A[row * n + j] += slope * innerA[k * n + j];
        for (let j = 0; j < m; j++) B[row * m + j] += slope * innerB[k * m + j];
      }
    }
  }
}

/** A Runge-Kutta step of any rates. `extras` holds the disturbance of each rate, and then the step's length. */
class NumericStep implements StateMap {
  private readonly point: Sensitive;
  private readonly local: Sensitive;
  private readonly rate: Sensitive;

  constructor(
    private readonly rates: StateMap,
    private readonly n: number,
    m: number,
    private readonly extras: Float64Array,
  ) {
    [this.point, this.local, this.rate] = [new Sensitive(n, m), new Sensitive(n, m), new Sensitive(n, m)];
  }

  evaluate(state: Float64Array, input: Float64Array, out: Float64Array): void {
    for (let node = 0; node < NODES.length; node++) {
      this.rates.evaluate(node === 0 ? state : this.point.value, input, this.local.value);
      this.takeRate(node, state, out);
    }
  }

  linearize(state: Float64Array, input: Float64Array, out: Float64Array, A: Float64Array, B: Float64Array): void {
    const { point, local, rate, rates, n } = this;
    for (let node = 0; node < NODES.length; node++) {
      if (node === 0) rates.linearize(state, input, local.value, rate.A, rate.B);
      else {
        rates.linearize(point.value, input, local.value, local.A, local.B);
        local.chain(point.A, point.B, rate.A, rate.B);
      }
      this.takeRate(node, state, out);
      this.takeSlopes(node, rate.A, point.A, A);
      this.takeSlopes(node, rate.B, point.B, B);
      for (let i = 0; i < n; i++) point.A[i * n + i] += 1;
    }
    for (let i = 0; i < n; i++) A[i * n + i] += 1;
  }

  /** Adds a node's rate to the result, and finds the next node's point. */
  private takeRate(node: number, state: Float64Array, out: Float64Array): void {
    const { extras, n } = this;
    const share = extras[n] * WEIGHTS[node];
    const reach = extras[n] * NODES[(node + 1) % NODES.length];
    for (let i = 0; i < n; i++) {
      const rate = this.local.value[i] + extras[i];
      out[i] = (node === 0 ? state[i] : out[i]) + share * rate;
      this.point.value[i] = state[i] + reach * rate;
    }
  }

  private takeSlopes(node: number, slopes: Float64Array, point: Float64Array, sum: Float64Array): void {
    const span = this.extras[this.n];
    const share = span * WEIGHTS[node];
    const reach = span * NODES[(node + 1) % NODES.length];
    for (let i = 0; i < slopes.length; i++) {
      sum[i] = (node === 0 ? 0 : sum[i]) + share * slopes[i];
      point[i] = reach * slopes[i];
    }
  }
}

/** The same step written out in formulas, where zero slopes cost nothing and equal terms are found once. */
function unrolledStep(formulas: FormulaMap, extras: Float64Array): StateMap {
  const { graph, results, variables, firstExtra, inputCount, parameters } = formulas;
  const n = results.length;
  const state = variables.slice(0, n);
  const span = graph.variable(firstExtra + n);
  const over = (share: number, rate: Term): Term => graph.multiply(graph.multiply(graph.constant(share), span), rate);
  const disturbances = state.map((_, i) => graph.variable(firstExtra + i));
  const k = [results];
  for (const node of NODES.slice(1)) {
    const point = state.map((entry, i) => graph.add(entry, over(node, graph.add(k[k.length - 1][i], disturbances[i]))));
    k.push(graph.substitute(results, state, point));
  }
  // The middle rates are often the same term, and all four where a rate is an input.
  const pair = (weight: number, first: Term, second: Term): Term =>
    first === second ? over(2 * weight, first) : over(weight, graph.add(first, second));
  const next = state.map((entry, i) => {
    const [first, second, third, last] = k.map((rates) => rates[i]);
    const isSteady = first === second && first === third && first === last;
    const change = isSteady
      ? over(1, first)
      : graph.add(pair(WEIGHTS[0], first, last), pair(WEIGHTS[1], second, third));
    return graph.add(graph.add(entry, over(1, disturbances[i])), change);
  });
  return new FormulaMap(graph, next, inputCount, parameters, extras);
}

function isSmall({ graph, results, variables }: FormulaMap): boolean {
  return graph.partsOf(results).length * variables.length <= LARGEST_UNROLLED;
}

/** The state after a span under a held input, with the exact Jacobians of that approximation. */
export class Integrator {
  /** Added to the rates. */
  readonly disturbance: Float64Array;
  private readonly step: StateMap;
  private readonly extras: Float64Array;
  private readonly before: Sensitive;
  private readonly local: Sensitive;

  constructor(
    rates: StateMap,
    private readonly n: number,
    m: number,
    private readonly dt: number,
  ) {
    const extras = new Float64Array(n + 1);
    this.extras = extras;
    this.disturbance = extras.subarray(0, n);
    const unrolls = rates instanceof FormulaMap && isSmall(rates);
    this.step = unrolls ? unrolledStep(rates, extras) : new NumericStep(rates, n, m, extras);
    [this.before, this.local] = [new Sensitive(n, m), new Sensitive(n, m)];
  }

  /** Covers a share of `dt` in equal steps. A whole share is an integer, which a call passes without allocating. */
  advance(steps: number, share: number, state: Float64Array, input: Float64Array, out: Float64Array): void {
    const { step, before } = this;
    this.extras[this.n] = (share * this.dt) / steps;
    step.evaluate(state, input, out);
    for (let done = 1; done < steps; done++) {
      copyInto(out, before.value);
      step.evaluate(before.value, input, out);
    }
  }

  linearize(
    steps: number,
    share: number,
    state: Float64Array,
    input: Float64Array,
    out: Float64Array,
    A: Float64Array,
    B: Float64Array,
  ): void {
    const { step, before, local } = this;
    this.extras[this.n] = (share * this.dt) / steps;
    step.linearize(state, input, out, A, B);
    for (let done = 1; done < steps; done++) {
      copyInto(out, before.value);
      copyInto(A, before.A);
      copyInto(B, before.B);
      step.linearize(before.value, input, out, local.A, local.B);
      local.chain(before.A, before.B, A, B);
    }
  }
}
