/** What cancels a disturbance on top of the baseline law: L1, or one of its rivals in the experiment. */
export interface Compensator {
  /** Added to the input. */
  readonly compensation: Float64Array;
  /** Takes in a sample: the measured state, its tracking error, and whether the last input was at a limit. */
  update(state: Float64Array, error: Float64Array, wasSaturated: boolean): void;
  /** Learns which input acts on the plant from that sample to the next. */
  predict(state: Float64Array, input: Float64Array): void;
  reset(): void;
}
