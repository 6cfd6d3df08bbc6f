/**
 * A whole trajectory in one array. Each of the stages 0 to K holds its state, pose, rates, correction and input.
 * The pose is the position, and then the heading of a footprint. The rates are the state's as it arrives at the stage,
 * if a limit needs them. The corrections are what the solver chooses: see `Prediction`.
 */
export type Path = Float64Array;

/** Where things are in a `Path`. */
export class Layout {
  readonly stride: number;
  readonly size: number;

  constructor(
    readonly horizon: number,
    readonly stateCount: number,
    readonly inputCount: number,
    readonly dimension: number,
    readonly poseSize: number,
    readonly rateCount: number,
  ) {
    this.stride = stateCount + poseSize + rateCount + 2 * inputCount;
    this.size = (horizon + 1) * this.stride;
  }

  state(stage: number): number {
    return stage * this.stride;
  }

  position(stage: number): number {
    return stage * this.stride + this.stateCount;
  }

  rates(stage: number): number {
    return stage * this.stride + this.stateCount + this.poseSize;
  }

  correction(stage: number): number {
    return (stage + 1) * this.stride - 2 * this.inputCount;
  }

  input(stage: number): number {
    return (stage + 1) * this.stride - this.inputCount;
  }

  newPath(): Path {
    return new Float64Array(this.size);
  }

  /** `rows` runs of `width` entries, one a stage, from `first` on. */
  extract(path: Path, first: number, rows: number, width: number): number[][] {
    const result = new Array<number[]>(rows);
    for (let row = 0, at = first; row < rows; row++, at += this.stride) {
      const entries: number[] = [];
      // Adding zero turns -0, which JSON cannot hold, into 0.
      for (let i = 0; i < width; i++) entries.push(path[at + i] + 0);
      result[row] = entries;
    }
    return result;
  }
}
