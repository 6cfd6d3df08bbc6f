import { norm, withRoom } from '../../math/vector.js';
import { hasIterate } from '../../solvers/engine.js';
import type { Problem, SolveResult, SolveStatus, Solver } from '../../solvers/problem.js';
import type { Budget } from '../problem/budget.js';
import { CondensedRows } from './condensed-rows.js';
import type { Layout, Path } from '../request/layout.js';
import type { Program } from '../problem/program.js';
import type { Prediction } from '../problem/prediction.js';
import { FARTHEST_START } from './tuning.js';

/** The share by which a row that no input moves may miss its limit. */
const ROUNDING = 1e-13;

/**
 * Hands a program to the solver, and takes the answer back. The solver sees rows of unit length, and unknowns of about
 * unit size, so its tolerances mean the same whatever the problem's units are.
 */
export class Condenser {
  /** The solver's last word, for a diagnosis. */
  report = 'not called';
  /** A program whose optimum lies farther than this above the free path's cost counts as infeasible. */
  longestDetour = Infinity;
  private readonly rows: CondensedRows;
  private readonly coneRows: CondensedRows;
  private readonly correctionCount: number;
  private readonly problem: Problem;
  private readonly warmStart = { x: new Float64Array(0), rowDuals: new Float64Array(0) };
  private lower = new Float64Array(0);
  private upper = new Float64Array(0);
  private curvatures = new Float64Array(0);
  /** Units of correction per unit of the solver's unknowns, and cost per unit of its objective. */
  private scale = 1;
  private costScale = 1;

  constructor(
    private readonly layout: Layout,
    private readonly prediction: Prediction,
    private readonly solver: Solver,
    private readonly budget: Budget,
    /** False for the 1-norm, whose whole cost is in the variables' prices. */
    private readonly isQuadratic: boolean,
  ) {
    this.correctionCount = layout.horizon * layout.inputCount;
    this.warmStart.x = new Float64Array(this.correctionCount);
    this.rows = new CondensedRows(prediction, this.correctionCount);
    this.coneRows = new CondensedRows(prediction, this.correctionCount);
    this.problem = {
      variableCount: 0,
      rowCount: 0,
      quadratic: undefined,
      linear: undefined,
      rows: this.rows,
      rowLower: this.lower,
      rowUpper: this.upper,
      lower: undefined,
      cones: undefined,
    };
  }

  /** Fills `path`, and the program's duals and solution. Inequalities are met with `tightening` of the scale to spare. */
  solve(program: Program, free: Path, tightening: number, path: Path): SolveStatus {
    const scale = Math.max(this.condenseRows(program, free), this.condenseCones(program, free));
    if (!(scale < Infinity)) {
      this.report = 'not called, as no input can meet one of the constraints';
      return 'infeasible';
    }
    program.solution = withRoom(program.solution, program.variables.length);
    if (scale === 0 && this.isQuadratic) {
      for (const values of [program.solution, program.rows.duals, program.coneRows.duals]) values.fill(0);
      path.set(free);
      return 'solved';
    }
    this.startFromLast(scale || 1);
    this.costScale = this.isQuadratic ? 2 * this.scale * this.scale : this.scale;
    this.poseRows(program, tightening);
    this.poseVariables(program);
    this.problem.cones = program.coneSizes.length > 0 ? this.posedCones(program, tightening) : undefined;
    const objectiveLimit = this.longestDetour / this.costScale;
    const result = this.budget.solve(this.solver, this.problem, this.warmStart, objectiveLimit);
    this.report = result.detail;
    if (!hasIterate(result.status)) return result.status;
    if (result.objective > objectiveLimit) return 'infeasible';
    this.takeResult(result, program, free, path);
    return result.status;
  }

  /** Moves to a new scale. A call's first solve starts from the free path, and the others from the one before. */
  private startFromLast(scale: number): void {
    const { x } = this.warmStart;
    const factor = this.scale / scale;
    if (this.budget.stats.solves === 0 || factor > FARTHEST_START) x.fill(0);
    else for (let i = 0; i < x.length; i++) x[i] *= factor;
    this.scale = scale;
  }

  /** Returns the farthest that the free path lies from a row, in units of correction. */
  private condenseRows(program: Program, free: Path): number {
    const { rows } = this;
    const { count, lower, upper } = program.rows;
    let farthest = 0;
    rows.clear(count);
    for (let row = 0; row < count; row++) {
      const length = rows.append(program.rows, row, program, free);
      const constant = rows.constants[rows.count - 1];
      const excess = Math.max(lower[row] - constant, constant - upper[row]);
      const isMet = excess <= (length > 0 ? 0 : ROUNDING * Math.abs(constant));
      if (!isMet) farthest = Math.max(farthest, excess / length);
      if (!(length > 0)) rows.count--;
    }
    return farthest;
  }

  private condenseCones(program: Program, free: Path): number {
    const { coneRows } = this;
    let farthest = 0;
    coneRows.clear(program.coneRows.count);
    for (const size of program.coneSizes) {
      const block = Array.from({ length: size }, (_, i) => coneRows.count + i);
      const length = Math.max(...block.map((row) => coneRows.append(program.coneRows, row, program, free)));
      const [bound, ...parts] = block.map((row) => coneRows.constants[row] - program.coneRows.lower[row]);
      if (norm(parts) > bound) farthest = Math.max(farthest, (norm(parts) - bound) / length);
      for (const row of block) coneRows.rescale(row, length || 1);
    }
    return farthest;
  }

  private poseRows({ rows: given }: Program, tightening: number): void {
    const { rows, problem, warmStart, scale, costScale } = this;
    const lower = (problem.rowLower = this.lower = withRoom(this.lower, rows.count));
    const upper = (problem.rowUpper = this.upper = withRoom(this.upper, rows.count));
    const duals = (warmStart.rowDuals = withRoom(warmStart.rowDuals, rows.count));
    problem.rowCount = rows.count;
    for (let row = 0; row < rows.count; row++) {
      const origin = rows.origins[row];
      const unit = rows.lengths[row] * scale;
      const from = (given.lower[origin] - rows.constants[row]) / unit;
      const to = (given.upper[origin] - rows.constants[row]) / unit;
      const inset = Math.min(tightening, (to - from) / 4);
      lower[row] = from + inset;
      upper[row] = to - inset;
      duals[row] = (given.duals[origin] * unit) / costScale;
    }
  }

  private poseVariables({ variables }: Program): void {
    const { problem, correctionCount, isQuadratic, scale, costScale } = this;
    const count = (problem.variableCount = correctionCount + variables.length);
    if (count > this.curvatures.length) this.curvatures = new Float64Array(2 * count).fill(isQuadratic ? 1 : 0);
    let linear: Float64Array | undefined;
    let lower: Float64Array | undefined;
    let isCurved = isQuadratic;
    for (let i = 0, column = correctionCount; i < variables.length; i++, column++) {
      const { unit, isSquared, price, isPositive } = variables[i];
      this.curvatures[column] = isSquared ? (2 * scale * scale) / costScale : 0;
      isCurved ||= isSquared;
      if (price !== 0) (linear ??= new Float64Array(count))[column] = (price * unit * scale) / costScale;
      if (isPositive) (lower ??= new Float64Array(count).fill(-Infinity))[column] = 0;
    }
    problem.quadratic = isCurved ? this.curvatures : undefined;
    problem.linear = linear;
    problem.lower = lower;
  }

  private posedCones({ coneRows: given, coneSizes }: Program, tightening: number): Problem['cones'] {
    const { coneRows, scale } = this;
    const offset = Array.from({ length: coneRows.count }, (_, row) => {
      return (coneRows.constants[row] - given.lower[row]) / (coneRows.lengths[row] * scale);
    });
    let first = 0;
    for (const size of coneSizes) {
      offset[first] -= Math.min(tightening, offset[first] / 4);
      first += size;
    }
    return { sizes: coneSizes, matrix: coneRows, offset };
  }

  private takeResult({ x, rowDuals, coneDuals }: SolveResult, program: Program, free: Path, path: Path): void {
    const { layout, rows, coneRows, scale, correctionCount } = this;
    const { offsets } = this.prediction;
    for (let stage = 0, column = 0; stage < layout.horizon; stage++) {
      for (let entry = layout.correction(stage), end = entry + layout.inputCount; entry < end; entry++) {
        offsets[entry] = free[entry] + scale * x[column];
        this.warmStart.x[column] = x[column++];
      }
    }
    this.prediction.rollOut(path);
    const { variables, solution } = program;
    for (let i = 0; i < variables.length; i++) solution[i] = x[correctionCount + i] * scale * variables[i].unit;
    const factor = this.costScale / scale;
    const { duals, count } = program.rows;
    for (let row = 0; row < count; row++) duals[row] = 0;
    for (let row = 0; row < rows.count; row++) duals[rows.origins[row]] = (factor * rowDuals[row]) / rows.lengths[row];
    for (let row = 0; row < coneRows.count; row++) {
      program.coneRows.duals[row] = (-factor * coneDuals[row]) / coneRows.lengths[row];
    }
  }
}
