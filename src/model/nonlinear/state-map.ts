import { wrapAngle } from '../../math/angle.js';
import { copyInto } from '../../math/vector.js';

/**
 * n values that depend on the state and the input: the state's rates, or the next state. Neither call allocates or
 * throws; where the map is not defined, some value is not finite. `out` must not be `state`.
 */
export interface StateMap {
  evaluate(state: Float64Array, input: Float64Array, out: Float64Array): void;
  /** Also gives the derivatives by the state (n x n) and by the input (n x m), row by row. */
  linearize(state: Float64Array, input: Float64Array, out: Float64Array, A: Float64Array, B: Float64Array): void;
}

/** The cube root of the machine's precision, where a central difference is most accurate. */
export const DIFFERENCE_STEP = 6e-6;

/** Jacobians by central differences, or by one-sided ones at the edge of a map's domain. */
export class Differences {
  private readonly state: Float64Array;
  private readonly input: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  constructor(
    private readonly map: Pick<StateMap, 'evaluate'>,
    stateCount: number,
    inputCount: number,
    /** Values that may jump by whole turns. */
    private readonly angles: readonly number[] = [],
    private readonly step: number = DIFFERENCE_STEP,
  ) {
    this.state = new Float64Array(stateCount);
    this.input = new Float64Array(inputCount);
    this.above = new Float64Array(stateCount);
    this.below = new Float64Array(stateCount);
  }

  /** `value` is the map's at this state and input. */
  fill(state: Float64Array, input: Float64Array, value: Float64Array, A: Float64Array, B: Float64Array): void {
    copyInto(state, this.state);
    copyInto(input, this.input);
    this.fillColumns(this.state, value, A);
    this.fillColumns(this.input, value, B);
  }

  private fillColumns(varied: Float64Array, value: Float64Array, jacobian: Float64Array): void {
    const { map, state, input, above, below } = this;
    for (let column = 0; column < varied.length; column++) {
      const centre = varied[column];
      // The root keeps the step above rounding for a large entry, yet short for a heading after many turns.
      const step = centre + this.step * Math.sqrt(Math.max(1, Math.abs(centre))) - centre;
      varied[column] = centre + step;
      map.evaluate(state, input, above);
      varied[column] = centre - step;
      map.evaluate(state, input, below);
      varied[column] = centre;
      for (let row = 0; row < above.length; row++) {
        const hasAbove = Number.isFinite(above[row]);
        const hasBelow = Number.isFinite(below[row]);
        const rise = (hasAbove ? above[row] : value[row]) - (hasBelow ? below[row] : value[row]);
        jacobian[row * varied.length + column] =
          (this.angles.includes(row) ? wrapAngle(rise) : rise) / (hasAbove && hasBelow ? 2 * step : step);
      }
    }
  }
}
