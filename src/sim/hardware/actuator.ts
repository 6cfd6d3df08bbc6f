import { copyRun } from '../../math/vector.js';
import type { DelaySteps } from '../../pilot/control-settings.js';
import { DelayLine } from '../../pilot/delay.js';

/** What lies between the controller and the plant: a delay, and then a first-order lag. */
export class Actuator {
  private readonly line?: DelayLine;
  /** The lag's state at the last sample, and its mean over the period from there. */
  private readonly level: Float64Array;
  private readonly mean: Float64Array;
  /** Per input, the share of the gap to its command that is left after a period, and that is left on average. */
  private readonly left: Float64Array;
  private readonly meanLeft: Float64Array;
  private readonly lags: boolean;

  /** `lag` has each input's time constant, and `resting` what acted before the start. */
  constructor(delay: DelaySteps, lag: Float64Array, samplePeriod: number, resting: Float64Array) {
    if (delay.whole + delay.share > 0) this.line = new DelayLine(delay, resting.length);
    this.line?.fill(resting);
    this.level = resting.slice();
    this.mean = resting.slice();
    this.left = lag.map((seconds) => Math.exp(-samplePeriod / seconds));
    this.meanLeft = lag.map((seconds) => (-Math.expm1(-samplePeriod / seconds) * seconds) / samplePeriod);
    this.lags = lag.some((seconds) => seconds > 0);
  }

  /** The input that acts over the coming period. */
  apply(command: Float64Array): Float64Array {
    const { level, mean, left, meanLeft } = this;
    const arrived = this.line ? this.line.send(command) : command;
    copyRun(mean, 0, arrived, 0, mean.length);
    for (let i = 0; this.lags && i < mean.length; i++) {
      mean[i] += meanLeft[i] * (level[i] - arrived[i]);
      level[i] = arrived[i] + left[i] * (level[i] - arrived[i]);
    }
    return mean;
  }
}
