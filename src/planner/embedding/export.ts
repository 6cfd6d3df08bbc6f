import { writeMps } from '../../solvers/mps.js';
import type { StageConstraint } from '../subproblem/encoder.js';
import { RiskWorkingSet } from '../subproblem/risk-working-set.js';
import { directEpigraph, wholeEpigraph } from '../subproblem/epigraph.js';
import { PlaneWorkingSet, type WorkingPlane } from '../subproblem/plane-working-set.js';
import type { Layout, Path } from '../request/layout.js';
import { LinearLimit } from '../request/limit.js';
import type { PlanningProblem } from '../problem/problem.js';
import { type NamedConstraints, type Triplet, namedProblem, toSparse } from './named-problem.js';
import { NamedProgram } from '../problem/program.js';
import { BOW_INSTANTS, NORM_SLACK, STATE_ROOM, TIE } from './tuning.js';

/** The corrections get no name, and so no column. */
function namePath(layout: Layout, names: string[]): void {
  for (let stage = 0; stage <= layout.horizon; stage++) {
    for (let i = 0; i < layout.stateCount; i++) names[layout.state(stage) + i] = `x_${stage}_${i}`;
    for (let i = 0; i < layout.poseSize; i++) names[layout.position(stage) + i] = `p_${stage}_${i}`;
    for (let i = 0; stage > 0 && i < layout.rateCount; i++) names[layout.rates(stage) + i] = `r_${stage}_${i}`;
    if (stage === layout.horizon) return;
    for (let i = 0; i < layout.inputCount; i++) names[layout.input(stage) + i] = `u_${stage}_${i}`;
  }
}

/** A nonlinear model is written as its linearization along the plan. */
function writeDynamics({ layout, prediction, scene }: PlanningProblem, { rows, names }: NamedProgram): void {
  scene.state.forEach((value, i) => (names.rows[rows.term(i, 1).end(value, value)] = `start_${i}`));
  for (let entry = layout.position(0); entry < layout.size; entry++) {
    if (entry % layout.stride >= layout.correction(0) || names.columns[entry] === undefined) continue;
    for (const [source, factor] of prediction.termsOf(entry)) rows.term(source, factor);
    const value = 0 - prediction.offsets[entry];
    names.rows[rows.term(entry, -1).end(value, value)] = `define_${names.columns[entry]}`;
  }
}

/**
 * A plane for each step that is long enough to reach an obstacle, with rows at its ends and where it bows nearest. No row
 * cuts off the plan, which verification has followed more closely than a plane can.
 */
function writePlanes(problem: PlanningProblem, path: Path, { rows, names }: NamedProgram): void {
  const { layout, scene, settings, clearances } = problem;
  if (settings.betweenStages === 'ignore') return;
  const planes = new PlaneWorkingSet(problem);
  planes.open({ base: path });
  clearances.follow(path);
  scene.clouds.forEach(({ thresholds }, obstacle) => {
    for (let stage = 1; stage <= layout.horizon; stage++) {
      const level = settings.betweenStages === 'risk' ? thresholds[stage] : 0;
      const clearance = clearances.exact(obstacle, stage);
      const isNear = clearances.mayReach(obstacle, stage, clearance, level + thresholds[stage] / 2);
      if (!isNear && settings.options.screening !== false) continue;
      const pose = path.slice(layout.position(stage), layout.rates(stage));
      const member = planes.add({ obstacle, stage, isContact: level === 0, level, pose }, true) as WorkingPlane;
      const bow = clearances.sweep.bowOf(path, stage);
      for (let i = 1; i < BOW_INSTANTS && bow > 0; i++) planes.addInstant(member, i / BOW_INSTANTS);
      for (const { share, form, constant } of member.rows) {
        const value = form.valueAt(path);
        if (share > 0 && share < 1 && value + constant > member.room + bow) continue;
        const row = rows.form(form).end(Math.min(member.room - constant, value), Infinity);
        names.rows[row] = `between_${obstacle}_${stage}_${share * BOW_INSTANTS}`;
      }
    }
  });
}

/**
 * MPS has no cones, so a norm's limit is written as its tangent at the plan, which gives the same optimum. The nearly
 * parallel cuts that led there would make an active-set solver cycle.
 */
function writeLimits({ limits }: PlanningProblem, path: Path, { rows, names }: NamedProgram): void {
  for (const limit of limits.all) {
    const isLinear = limit instanceof LinearLimit;
    if (!isLinear && limit.excess(path) < -NORM_SLACK * limit.upper) continue;
    if (isLinear) rows.form(limit.form);
    else limit.normalAt(path).forEach((factor, i) => rows.form(limit.parts[i], factor));
    const row = rows.end(isLinear ? limit.lower : -Infinity, limit.upper);
    names.rows[row] = `limit_${limit.label.stage}_${row}`;
  }
}

/**
 * The samples in the tail, the next one, and all that tie with them. The rest cannot bear on the optimum, and their
 * nearly parallel rows make an active-set solver cycle more often.
 */
function chooseNearSamples(constraint: StageConstraint): void {
  wholeEpigraph.open(constraint);
  const { offsets, tail } = constraint.minorant;
  const all = constraint.chosen.slice(0, constraint.chosenLength);
  const sorted = Float64Array.from(all, (sample) => offsets[sample]).sort();
  const tailSize = tail.size - tail.spare;
  const farthest = sorted[Math.min(tailSize, all.length - 1)] + TIE * (sorted[all.length - 1] - sorted[0]);
  constraint.chosenLength = 0;
  for (const sample of all) if (offsets[sample] <= farthest) constraint.chosen[constraint.chosenLength++] = sample;
}

/** Loose bounds, far from the plan. Without them a solver may start where an unstable plant has run away. */
function boundStates(layout: Layout, path: Path, { lower, upper }: NamedConstraints, columnOf: number[]): void {
  const states = layout.extract(path, 0, layout.horizon + 1, layout.stateCount);
  const ranges = states[0].map((first, i) => Math.max(...states.map((state) => Math.abs(state[i] - first))));
  const room = STATE_ROOM * Math.max(...ranges) || Infinity;
  states.forEach((state, stage) =>
    state.forEach((value, i) => {
      lower[columnOf[layout.state(stage) + i]] = value - room;
      upper[columnOf[layout.state(stage) + i]] = value + room;
    }),
  );
}

/** The upper triangle of the tracking cost's Hessian. */
function trackingHessian({ objective }: PlanningProblem): Triplet[] {
  if (!objective.isQuadratic) return [];
  return objective.weights.flatMap(({ matrix, places }) =>
    places.flatMap((at) =>
      Array.from(matrix.data, (value, i): Triplet => {
        return [at + Math.floor(i / matrix.shape[0]), at + (i % matrix.shape[0]), 2 * value];
      }).filter(([row, column, value]) => row <= column && value !== 0),
    ),
  );
}

/**
 * The convex subproblem around a plan, with states, positions and inputs as variables and the risk constraints as an
 * epigraph. Only the stages near an obstacle and the samples near the tail are written, unless screening is off.
 */
export function subproblemMps(problem: PlanningProblem, path: Path): string {
  const { layout, objective, scene } = problem;
  const program = new NamedProgram(layout.size);
  if (!problem.isLinear) objective.linearize(path, 1, layout.newPath());
  namePath(layout, program.names.columns);
  writeDynamics(problem, program);
  writeLimits(problem, path, program);
  objective.write(program);
  const risks = new RiskWorkingSet(problem);
  const isWhole = problem.settings.options.screening === false;
  const encoder = isWhole ? directEpigraph(true) : { ...directEpigraph(false), open: chooseNearSamples };
  risks.open({ base: path }, undefined, encoder, 0);
  for (const constraint of risks.list) encoder.write(constraint, program, 1);
  writePlanes(problem, path, program);

  const { problem: named, columnOf } = namedProblem(program);
  boundStates(layout, path, named, columnOf);
  const origin = layout.newPath();
  const linear = new Array<number>(named.variableCount).fill(0);
  objective.fillGradient(origin, layout.newPath()).forEach((slope, entry) => {
    if (slope !== 0) linear[columnOf[entry]] = slope;
  });
  const hessian = trackingHessian(problem);
  program.variables.forEach(({ isSquared, unit, price }, i) => {
    linear[columnOf[layout.size + i]] = price;
    if (isSquared) hessian.push([layout.size + i, layout.size + i, 2 / unit ** 2]);
  });
  const renumbered = hessian.map(([row, column, value]): Triplet => [columnOf[row], columnOf[column], value]);
  const quadratic = hessian.length > 0 ? toSparse(renumbered, named.variableCount) : undefined;
  const squares = objective.isQuadratic ? objective.weights.map((weight) => weight.squares(origin, scene.target)) : [];
  const constant = squares.reduce((sum, part) => sum + part, 0);
  const { variableNames, rowNames } = named;
  return writeMps({ ...named, linear, quadratic }, { name: 'drp-l1ac', variableNames, rowNames, constant });
}
