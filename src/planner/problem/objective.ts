import { type Matrix, rowOf } from '../../math/matrix.js';
import { LinearForm } from '../request/linear-form.js';
import type { Layout, Path } from '../request/layout.js';
import type { Program } from './program.js';
import type { Prediction } from './prediction.js';
import type { Scene } from '../request/scene.js';

/** A weight matrix that applies at several places along the path. */
class Weight {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];

  constructor(
    readonly matrix: Matrix,
    readonly places: readonly number[],
  ) {
    const size = matrix.shape[0];
    matrix.data.forEach((value, at) => {
      if (value === 0) return;
      this.rows.push(Math.floor(at / size));
      this.columns.push(at % size);
      this.values.push(value);
    });
  }

  /** The sum of e' W e over the places, with e the path's error there. */
  squares(path: Path, target: Path, places: readonly number[] = this.places): number {
    let sum = 0;
    for (let i = 0; i < this.values.length; i++) {
      const row = this.rows[i];
      const column = this.columns[i];
      let products = 0;
      for (let j = 0; j < places.length; j++) {
        const at = places[j];
        products += (path[at + row] - target[at + row]) * (path[at + column] - target[at + column]);
      }
      sum += this.values[i] * products;
    }
    return sum;
  }

  addGradient(path: Path, target: Path, gradient: Path): void {
    const { places } = this;
    for (let i = 0; i < this.values.length; i++) {
      const row = this.rows[i];
      const column = this.columns[i];
      const factor = 2 * this.values[i];
      for (let j = 0; j < places.length; j++) {
        const at = places[j];
        gradient[at + row] += factor * (path[at + column] - target[at + column]);
      }
    }
  }

  /** The entries of W e. */
  forms(places: readonly number[] = this.places): LinearForm[] {
    const rows = Array.from({ length: this.matrix.shape[0] }, (_, i) => rowOf(this.matrix, i));
    return places
      .flatMap((at) => rows.map((row) => new LinearForm().add(at, row)))
      .filter(({ entries }) => entries.length);
  }
}

function sumOfSizes(forms: readonly LinearForm[], path: Path, target: Path): number {
  return forms.reduce((sum, form) => sum + Math.abs(form.valueAt(path) - form.valueAt(target)), 0);
}

/** The tracking cost, with the request's own terms. */
export class Objective {
  /** The best path without constraints, unless `needsSolver`. Subproblems are posed as changes to it. */
  readonly free: Path;
  readonly weights: readonly Weight[];
  readonly isQuadratic: boolean;
  private readonly layout: Layout;
  private readonly absolutes: readonly LinearForm[];
  private readonly lastStage: readonly number[];
  private readonly gradient: Path;
  private knownFreeCost = NaN;

  constructor(
    private readonly scene: Scene,
    private readonly prediction: Prediction,
  ) {
    const { layout, weights } = scene.settings;
    const stages = Array.from({ length: layout.horizon }, (_, stage) => stage);
    this.layout = layout;
    this.lastStage = [layout.state(layout.horizon)];
    this.weights = [
      new Weight(weights.Q, stages.map(layout.state, layout)),
      new Weight(weights.R, stages.map(layout.input, layout)),
      new Weight(weights.Qf, this.lastStage),
    ];
    this.isQuadratic = weights.norm === 2;
    this.absolutes = this.isQuadratic ? [] : this.weights.flatMap((weight) => weight.forms());
    this.free = layout.newPath();
    this.gradient = layout.newPath();
  }

  get needsSolver(): boolean {
    return !this.isQuadratic || this.scene.extraCosts.some(({ weight }) => weight > 0);
  }

  get freeCost(): number {
    if (Number.isNaN(this.knownFreeCost)) this.knownFreeCost = this.cost(this.free);
    return this.knownFreeCost;
  }

  /** Finds `free` for a new request. The cost's Hessian in the corrections is 2 I, so one Newton step is exact. */
  update(): void {
    const { layout, prediction, free, gradient } = this;
    this.knownFreeCost = NaN;
    prediction.aimAt(this.scene.target, this.scene.state);
    prediction.rollOut(free);
    if (!this.isQuadratic) return;
    prediction.pullBack(this.fillGradient(free, gradient));
    for (let stage = 0; stage < layout.horizon; stage++) {
      for (let entry = layout.correction(stage), end = entry + layout.inputCount; entry < end; entry++) {
        prediction.offsets[entry] = -gradient[entry] / 2;
      }
    }
    prediction.rollOut(free);
  }

  cost(path: Path): number {
    const { target, extraCosts } = this.scene;
    let cost = 0;
    if (this.isQuadratic) for (const weight of this.weights) cost += weight.squares(path, target);
    else cost = sumOfSizes(this.absolutes, path, target);
    for (const { form, weight, target: wanted, slope } of extraCosts) {
      const value = form.valueAt(path);
      cost += weight * (value - wanted) ** 2 + slope * value;
    }
    return cost;
  }

  /** What one more stage would cost with the path's last error. */
  lingeringCost(path: Path): number {
    const [Q] = this.weights;
    const { target } = this.scene;
    return this.isQuadratic
      ? Q.squares(path, target, this.lastStage)
      : sumOfSizes(Q.forms(this.lastStage), path, target);
  }

  /** The gradient of the part of the cost that `write` leaves out. */
  fillGradient(path: Path, gradient: Path): Path {
    gradient.fill(0);
    if (!this.isQuadratic) return gradient;
    for (const weight of this.weights) weight.addGradient(path, this.scene.target, gradient);
    for (const { form, slope } of this.scene.extraCosts) form.addGradient(gradient, slope);
    return gradient;
  }

  /** Gives the program variables for the terms that `free` does not account for. */
  write(program: Program): void {
    const { rows } = program;
    const { target, extraCosts } = this.scene;
    for (const form of this.absolutes) {
      const part = { unit: 1, isSquared: false, price: 1, isPositive: true };
      const wanted = form.valueAt(target);
      rows.form(form).term(program.add(part), -1).term(program.add(part), 1).end(wanted, wanted);
    }
    for (const { form, weight, target: wanted, slope } of extraCosts) {
      if (weight > 0) {
        const error = program.add({ unit: 1 / Math.sqrt(weight), isSquared: true, price: 0, isPositive: false });
        rows.form(form).term(error, -1).end(wanted, wanted);
      }
      if (slope !== 0 && !this.isQuadratic) {
        const value = program.add({ unit: 1 / Math.abs(slope), isSquared: false, price: slope, isPositive: false });
        rows.form(form).term(value, -1).end(0, 0);
      }
    }
  }
}
