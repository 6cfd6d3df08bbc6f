import { wrapAngle } from '../../math/angle.js';
import type { LinearForm } from '../request/linear-form.js';
import type { Layout, Path } from '../request/layout.js';
import type { Program } from './program.js';
import type { Prediction } from './prediction.js';
import { RiccatiStep } from './riccati-step.js';
import type { Scene } from '../request/scene.js';
import { ENDLESS_STAGES } from './tuning.js';
import { Weight } from './weight.js';

function sumOfSizes(forms: readonly LinearForm[], path: Path, target: Path): number {
  return forms.reduce((sum, form) => sum + Math.abs(form.valueAt(path) - form.valueAt(target)), 0);
}

/** The tracking cost, with the request's own terms. */
export class Objective {
  /** The best path without constraints, unless `needsSolver`. Subproblems are posed as changes to it. */
  readonly free: Path;
  /** The share of the way to the linearized model's optimum at which `free` lies. Less adds a proximal term. */
  damping = 1;
  readonly weights: readonly Weight[];
  readonly isQuadratic: boolean;
  private readonly layout: Layout;
  private readonly absolutes: readonly LinearForm[];
  private readonly lastStage: readonly number[];
  private readonly gradient: Path;
  private readonly aligned: Path;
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
    this.aligned = layout.newPath();
  }

  get needsSolver(): boolean {
    return !this.isQuadratic || this.scene.extraCosts.some(({ weight }) => weight > 0);
  }

  get freeCost(): number {
    if (Number.isNaN(this.knownFreeCost)) this.knownFreeCost = this.cost(this.free);
    return this.knownFreeCost;
  }

  /** Takes a new request. For a linear model that settles `free`. */
  update(): void {
    const { layout, prediction } = this;
    const { target, state, settings } = this.scene;
    if (!settings.dynamics.isLinear) return this.solveEndlessCost();
    for (const angle of settings.dynamics.angles) {
      for (let at = angle, last = state[angle]; at < target.length; at += layout.stride) {
        last = target[at] = last + wrapAngle(target[at] - last);
      }
    }
    prediction.followDisturbance();
    this.findFree(target, this.free);
  }

  /** Finds `free` for a nonlinear model near `base`, and writes the path that it makes without corrections. */
  linearize(base: Path, damping: number, uncorrected: Path): boolean {
    if (!this.prediction.linearize(base)) return false;
    this.damping = this.isQuadratic ? damping : 1;
    this.scene.target.set(this.targetFor(base));
    this.findFree(base, uncorrected);
    return true;
  }

  cost(path: Path): number {
    const { extraCosts } = this.scene;
    const target = this.targetFor(path);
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
    const target = this.targetFor(path);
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
        const error = program.add({
          unit: 1 / Math.sqrt(weight * this.damping),
          isSquared: true,
          price: 0,
          isPositive: false,
        });
        rows.form(form).term(error, -1).end(wanted, wanted);
      }
      if (slope !== 0 && !this.isQuadratic) {
        const value = program.add({ unit: 1 / Math.abs(slope), isSquared: false, price: slope, isPositive: false });
        rows.form(form).term(value, -1).end(0, 0);
      }
    }
  }

  /** The cost's Hessian in the corrections is 2 I, so one Newton step is exact. */
  private findFree(guide: Path, uncorrected: Path): void {
    const { layout, prediction, gradient, damping } = this;
    this.knownFreeCost = NaN;
    prediction.aimAt(guide, this.scene.state);
    prediction.rollOut(uncorrected);
    prediction.pullBack(this.fillGradient(uncorrected, gradient));
    for (let stage = 0; stage < layout.horizon; stage++) {
      for (let entry = layout.correction(stage), end = entry + layout.inputCount; entry < end; entry++) {
        prediction.offsets[entry] = (-damping * gradient[entry]) / 2;
      }
    }
    prediction.rollOut(this.free);
  }

  /** The target, with each angle taken the short way round from the path's. */
  private targetFor(path: Path): Path {
    const { aligned, layout } = this;
    const { target, settings } = this.scene;
    const { angles } = settings.dynamics;
    if (angles.length === 0) return target;
    aligned.set(target);
    for (let i = 0; i < angles.length; i++) {
      for (let at = angles[i]; at < path.length; at += layout.stride) {
        const error = target[at] - path[at];
        if (Math.abs(error) > Math.PI) aligned[at] = path[at] + wrapAngle(error);
      }
    }
    return aligned;
  }

  /** Of the model's linearization at the reference's end. At rest a vehicle may have no finite one, so it is cut off. */
  private solveEndlessCost(): void {
    const { target, settings } = this.scene;
    const { dynamics, weights, options } = settings;
    if (options.cost.Qf !== 'riccati') return;
    const { horizon, stateCount: n, inputCount: m } = this.layout;
    const state = target.subarray(this.layout.state(horizon), this.layout.position(horizon));
    const input = target.subarray(this.layout.input(horizon - 1), this.layout.state(horizon));
    const [A, B] = [new Float64Array(n * n), new Float64Array(n * m)];
    dynamics.linearize(horizon - 1, state, input, new Float64Array(n), A, B);
    const riccati = new RiccatiStep(n, m);
    riccati.P.set(weights.Q.data);
    for (let stage = 0; stage < ENDLESS_STAGES; stage++) riccati.run(A, B, weights.Q.data, weights.R.data);
    weights.Qf.data.set(riccati.P.every(Number.isFinite) ? riccati.P : weights.Q.data);
    this.weights[2].refresh();
  }
}
