import type { Cone, Data, Point } from 'scs-solver/dist/scs.mjs';
import { coneRowCount } from '../check.js';
import { byColumns, upperHessian } from '../columns.js';
import { type Constraint, dualsOf, forEachCoefficient, listConstraints } from '../constraints.js';
import type { Task } from '../engine.js';
import type { SolveResult } from '../problem.js';
import { forEachEntry } from '../sparse.js';

/** An equality, or one limit of a constraint, as sign * (the constraint's value) <= limit. */
interface Side extends Constraint {
  sign: 1 | -1;
  limit: number;
}

/** A problem as SCS takes it: equalities, then one-sided inequalities, then the cones. */
export class ConicForm {
  readonly data: Data;
  readonly cone: Cone;
  private readonly sides: Side[];

  constructor(task: Task) {
    const { problem } = task;
    const { variableCount, cones } = problem;
    const equalities: Side[] = [];
    const inequalities: Side[] = [];
    for (const constraint of listConstraints(task)) {
      const { lower, upper } = constraint;
      if (upper < Infinity)
        (lower === upper ? equalities : inequalities).push({ ...constraint, sign: 1, limit: upper });
      if (lower > -Infinity && lower < upper) inequalities.push({ ...constraint, sign: -1, limit: -lower });
    }
    const sides = (this.sides = [...equalities, ...inequalities]);

    // SCS refuses a matrix with no entries, so there is always one more variable, which the first row holds at zero.
    const n = variableCount + 1;
    const coneRows = coneRowCount(cones);
    const matrix = byColumns(n, (visit) => {
      visit(0, variableCount, 1);
      forEachCoefficient(problem, sides, (row, column, value) => visit(1 + row, column, sides[row].sign * value));
      for (let i = 0; cones && i < coneRows; i++) {
        forEachEntry(cones.matrix, i, (column, value) => visit(1 + sides.length + i, column, -value));
      }
    });
    const hessian = upperHessian(problem, n);
    const b = [
      0,
      ...sides.map(({ limit }) => limit),
      ...Array.from({ length: coneRows }, (_, i) => cones?.offset[i] ?? 0),
    ];
    const c = Array.from({ length: n }, (_, j) => (j < variableCount ? (problem.linear?.[j] ?? 0) : 0));
    this.data = {
      ...{ m: b.length, n, b, c },
      ...{ A_x: matrix.values, A_i: matrix.rows, A_p: matrix.starts },
      ...{ P_x: hessian.values, P_i: hessian.rows, P_p: hessian.starts },
    };
    const sizes = cones?.sizes ?? [];
    this.cone = { z: 1 + equalities.length, l: inequalities.length, q: sizes, qsize: sizes.length };
  }

  /** The point at which `result` stands. */
  pointOf(result: SolveResult): Point {
    const { A_x: values, A_i: rows, A_p: starts, b } = this.data;
    const x = [...result.x, 0];
    const s = Float64Array.from(b);
    x.forEach((value, j) => {
      for (let k = starts[j]; k < starts[j + 1]; k++) s[rows[k]] -= values[k] * value;
    });
    const sideDuals = this.sides.map((side) => {
      const dual = side.sign * dualsOf(side, result)[side.index];
      return side.lower === side.upper ? dual : Math.max(dual, 0);
    });
    return { x, y: [0, ...sideDuals, ...result.coneDuals], s };
  }

  writeResult({ x, y }: Point, result: SolveResult): void {
    result.x.forEach((_, j) => (result.x[j] = x[j]));
    result.rowDuals.fill(0);
    result.boundDuals.fill(0);
    this.sides.forEach((side, i) => (dualsOf(side, result)[side.index] += side.sign * y[1 + i]));
    result.coneDuals.forEach((_, i) => (result.coneDuals[i] = y[1 + this.sides.length + i]));
  }
}
