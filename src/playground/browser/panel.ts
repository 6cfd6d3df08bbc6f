import { isVerified } from '../../planner/request/plan.js';
import { find } from '../../report/browser/dom.js';
import { leastMargin } from '../../report/draw/moment.js';
import type { Point } from '../../report/figures.js';
import { formatNumber } from '../../report/format.js';
import { largest, median } from '../../math/statistics.js';
import type { Backend } from '../../solvers/problem.js';
import type { Step, Tuning, Vehicle } from '../messages.js';

/** The planning time is taken over this many plans. */
const RECENT_PLANS = 25;

const input = (name: string): HTMLInputElement => find<HTMLInputElement>(document, `#${name}`);

function metres(value: number = NaN): string {
  return `${(Math.round(100 * value) / 100).toFixed(2).replace('-', '−')} m`;
}

/** The settings beside the arena, and the figures above it. */
export class Panel {
  readonly shuttle = input('shuttle');
  private planTimes: number[] = [];
  private backend?: Backend;

  constructor() {
    for (const slider of document.querySelectorAll<HTMLInputElement>('[type=range]')) {
      const showValue = (): string => (find(document, `output[for=${slider.id}]`).textContent = slider.value);
      slider.addEventListener('input', showValue);
      showValue();
    }
  }

  get tuning(): Tuning {
    const [beta, radius] = [input('beta').valueAsNumber, input('radius').valueAsNumber];
    return {
      vehicle: input('vehicle').value as Vehicle,
      beta,
      radius,
      backend: input('backend').value as Backend,
      l1: input('l1').checked,
    };
  }

  get wind(): Point {
    const angle = (input('direction').valueAsNumber * Math.PI) / 180;
    return [Math.cos(angle), Math.sin(angle)].map((part) => part * input('wind').valueAsNumber);
  }

  show({ moment, backend, planMs, estimate, collisions, isBlocked }: Step): void {
    this.planTimes = backend === this.backend ? [...this.planTimes.slice(1 - RECENT_PLANS), planMs] : [planMs];
    this.backend = backend;
    const isRelaxed = !isVerified(moment);
    const times = Float64Array.from(this.planTimes);
    this.write('status', isBlocked ? `${moment.status}, blocked` : moment.status, isRelaxed);
    this.write('margin', metres(leastMargin(moment)), isRelaxed);
    this.write('clearance', metres(moment.clearance), (moment.clearance ?? Infinity) <= 0);
    this.write('collisions', String(collisions), collisions > 0);
    this.write('estimate', `${Math.hypot(...estimate).toFixed(1)} m/s²`);
    this.write('solver', backend);
    this.write('time', `${formatNumber(median(times), 2)} / ${formatNumber(largest(times), 2)} ms`);
    this.write('threshold', metres(moment.obstacles[0].forecast?.threshold));
    this.write('error', '');
  }

  write(name: string, text: string, isBad: boolean = false): void {
    const element = find(document, `#${name}`);
    if (element.textContent !== text) element.textContent = text;
    element.classList.toggle('bad', isBad);
  }
}
