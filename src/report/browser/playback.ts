import { leastMargin } from '../draw/moment.js';
import { playbackSheet } from '../draw/playback.js';
import { drawSheet } from '../draw/sheet.js';
import type { PlaybackFigure } from '../figures.js';
import { formatLength, formatSetting } from '../format.js';
import { create } from './dom.js';

/** Milliseconds for which each moment is shown. */
const MOMENT_DURATION = 90;

/** The controls and the drawing of a playback. */
export class Playback {
  private readonly play = create('button', { type: 'button', className: 'play' }, 'Play');
  private readonly slider = create('input', { type: 'range', min: '0', ariaLabel: 'Time' });
  private readonly choice = create('select', { ariaLabel: 'Run' });

  private readonly readout = create('dl', { className: 'facts' });
  private width = 0;
  /** The time that the reader asked for. A run that ended before it shows its last moment. */
  private time: number;
  private timer?: number;

  constructor(
    private readonly figure: PlaybackFigure,
    private readonly drawing: HTMLElement,
  ) {
    const { play, slider, choice, readout } = this;
    choice.append(...figure.runs.map(({ label }) => create('option', {}, label)));
    choice.selectedIndex = figure.runs.length - 1;
    this.time = this.closestApproach();

    drawing.before(create('div', { className: 'controls' }, play, slider, choice), readout);
    play.addEventListener('click', () => this.setPlaying(this.timer === undefined));
    slider.addEventListener('input', () => this.seek(slider.valueAsNumber));
    choice.addEventListener('change', () => this.draw());
  }

  resize(width: number): void {
    this.width = width;
    this.draw();
  }

  private get run(): PlaybackFigure['runs'][number] {
    return this.figure.runs[this.choice.selectedIndex];
  }

  /** The first picture is the one in which most happens. */
  private closestApproach(): number {
    return this.run.moments.reduce((best, next) =>
      (next.clearance ?? Infinity) < (best.clearance ?? Infinity) ? next : best,
    ).time;
  }

  private seek(index: number): void {
    this.time = this.run.moments[index].time;
    this.draw();
  }

  private setPlaying(isPlaying: boolean): void {
    const isAtEnd = (): boolean => this.slider.value === this.slider.max;
    const advance = (): void => (isAtEnd() ? this.setPlaying(false) : this.seek(this.slider.valueAsNumber + 1));
    window.clearInterval(this.timer);
    if (isPlaying && isAtEnd()) this.seek(0);
    this.timer = isPlaying ? window.setInterval(advance, MOMENT_DURATION) : undefined;
    this.play.textContent = isPlaying ? 'Pause' : 'Play';
  }

  private draw(): void {
    const { figure, run, slider } = this;
    const index = Math.max(
      0,
      run.moments.findLastIndex(({ time }) => time <= this.time),
    );
    const moment = run.moments[index];
    const time = `${formatSetting(moment.time)} ${figure.units.time}`;
    Object.assign(slider, { max: run.moments.length - 1, value: index, ariaValueText: time });
    const facts = {
      Time: time,
      Plan: moment.status,
      'Least margin': formatLength(leastMargin(moment), figure.units.length),
      Clearance: formatLength(moment.clearance, figure.units.length),
    };
    this.readout.replaceChildren(
      ...Object.entries(facts).map(([name, value]) =>
        create('div', {}, create('dt', {}, name), create('dd', {}, value)),
      ),
    );
    const sheet = playbackSheet(document, figure, run, index);
    this.drawing.replaceChildren(drawSheet(document, sheet, this.width));
  }
}
