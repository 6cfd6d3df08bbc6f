/** Compressed sparse rows from dense ones. */
export function sparse(dense) {
  const matrix = { starts: [0], columns: [], values: [] };
  for (const row of dense) {
    row.forEach((value, column) => {
      if (value === 0) return;
      matrix.columns.push(column);
      matrix.values.push(value);
    });
    matrix.starts.push(matrix.values.length);
  }
  return matrix;
}

export const upperTriangle = (dense) => sparse(dense.map((row, i) => row.map((value, j) => (j < i ? 0 : value))));

/** A problem from rows written as [lower, coefficients, upper]. */
export function problemOf(variableCount, rows, rest) {
  return {
    variableCount,
    rowCount: rows.length,
    rows: sparse(rows.map((row) => row[1])),
    rowLower: rows.map((row) => row[0]),
    rowUpper: rows.map((row) => row[2]),
    ...rest,
  };
}

const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Limits around `value` and the multiplier that goes with them: active at either end, an equality, or slack. */
function plantLimits(random, value, mayBeActive) {
  const [below, above] = [-1, 1].map((side) => side * (random.index(2) ? Infinity : random.between(0.5, 2)));
  const size = random.between(0.5, 2);
  switch (mayBeActive ? random.index(5) : -1) {
    case 0:
    case 1:
      return { lower: value + below, upper: value, dual: size };
    case 2:
    case 3:
      return { lower: value, upper: value + above, dual: -size };
    case 4:
      return { lower: value, upper: value, dual: random.normal() };
    default:
      return { lower: value + below, upper: value + above, dual: 0 };
  }
}

export const KINDS = ['diagonal', 'dense', 'semidefinite', 'linear'];

function hessianOf(random, kind, n) {
  if (kind === 'dense') {
    const factor = list(n, () => list(n + 2, () => random.normal() / Math.sqrt(n)));
    return factor.map((a, i) => factor.map((b, j) => dot(a, b) + (i === j ? 0.1 : 0)));
  }
  const isFlat = (i) => kind === 'linear' || (kind === 'semidefinite' && i % 3 === 0);
  return list(n, (i) => list(n, (j) => (i !== j || isFlat(i) ? 0 : random.between(0.5, 4))));
}

/**
 * A random problem whose one solution is known without a solver: the point and its multipliers are drawn first, and the
 * limits and the linear cost are then chosen so that they meet the conditions of optimality.
 */
export function plantedProblem(random, kind, n, rowCount, hasBounds = true) {
  const x = list(n, () => random.normal());
  const hessian = hessianOf(random, kind, n);
  const matrix = list(rowCount, () => list(n, () => random.normal()));
  const activeRows = Math.min(rowCount, kind === 'linear' ? n : Math.ceil(n / 2));
  const activeBounds = { linear: n - activeRows, semidefinite: Math.max(0, Math.ceil(n / 2) - activeRows) }[kind];
  const order = list(n, (j) => j).sort((a, b) => hessian[a][a] - hessian[b][b]);
  const isActiveBound = (j) => hasBounds && order.indexOf(j) < (activeBounds ?? Math.floor(n / 4));
  const rows = matrix.map((row, i) => plantLimits(random, dot(row, x), i < activeRows));
  const bounds = x.map((value, j) => plantLimits(random, value, isActiveBound(j)));
  const pull = (j) => rows.reduce((sum, { dual }, i) => sum + dual * matrix[i][j], bounds[j].dual);
  const linear = list(n, (j) => -dot(hessian[j], x) - pull(j));
  const problem = problemOf(
    n,
    rows.map(({ lower, upper }, i) => [lower, matrix[i], upper]),
    {
      quadratic: { dense: upperTriangle(hessian), linear: undefined }[kind],
      linear,
      ...(hasBounds && { lower: bounds.map(({ lower }) => lower), upper: bounds.map(({ upper }) => upper) }),
    },
  );
  if (kind === 'diagonal' || kind === 'semidefinite') problem.quadratic = hessian.map((row, i) => row[i]);
  const objective = dot(
    x,
    list(n, (j) => dot(hessian[j], x) / 2 + linear[j]),
  );
  const duals = (limits) => limits.map(({ dual }) => dual);
  return { problem, solution: { x, rowDuals: duals(rows), boundDuals: duals(bounds), objective } };
}

/** The largest difference between a result and the parts of a solution that are given. */
export function distance(result, solution) {
  const gaps = Object.entries(solution).flatMap(([part, expected]) => {
    if (typeof expected === 'number') return Math.abs(result[part] - expected);
    return result[part].length === expected.length
      ? expected.map((value, i) => Math.abs(result[part][i] - value))
      : NaN;
  });
  return Math.max(...gaps);
}

/** The same problem with its rows, variables and cost in units up to 10^`spread` times larger or smaller. */
export function inOtherUnits(random, problem, spread) {
  const draw = () => 10 ** random.between(-spread, spread);
  const [gains, units, price] = [list(problem.rowCount, draw), list(problem.variableCount, draw), draw()];
  const scaled = (matrix, factor) => ({
    ...matrix,
    values: matrix.values.map(
      (value, k) =>
        value *
        factor(
          matrix.starts.findLastIndex((start) => start <= k),
          matrix.columns[k],
        ),
    ),
  });
  const { quadratic } = problem;
  const changed = {
    ...problem,
    quadratic: quadratic?.starts
      ? scaled(quadratic, (i, j) => price * units[i] * units[j])
      : quadratic?.map((value, j) => price * value * units[j] ** 2),
    linear: problem.linear.map((value, j) => price * value * units[j]),
    rows: scaled(problem.rows, (i, j) => gains[i] * units[j]),
    rowLower: problem.rowLower.map((limit, i) => limit * gains[i]),
    rowUpper: problem.rowUpper.map((limit, i) => limit * gains[i]),
    lower: problem.lower?.map((limit, j) => limit / units[j]),
    upper: problem.upper?.map((limit, j) => limit / units[j]),
  };
  return { problem: changed, price };
}

/** A random problem with one more row, which contradicts a positive mix of three others. */
export function infeasibleProblem(random, kind, n, rowCount) {
  const { problem } = plantedProblem(random, kind, n, 0, false);
  const rows = list(rowCount + 3, () => [-Infinity, list(n, () => random.normal()), random.between(0.5, 2)]);
  const weights = list(3, () => random.between(0.5, 2));
  const mix = (part) => dot(weights, rows.map(part));
  rows.push([mix((row) => row[2]) + 0.5, list(n, (j) => mix((row) => row[1][j])), Infinity]);
  return problemOf(n, rows, { quadratic: problem.quadratic, linear: problem.linear });
}

/** A random problem that is feasible at the origin, and whose cost falls without bending along a ray that is open. */
export function unboundedProblem(random, isLinear, n, rowCount) {
  const ray = list(n, () => random.normal());
  const withSlope = (slope) => {
    const row = list(n, () => random.normal());
    const shift = (slope - dot(row, ray)) / dot(ray, ray);
    return row.map((value, j) => value + shift * ray[j]);
  };
  const factor = list(n, () => withSlope(0));
  const hessian = list(n, (i) => list(n, (j) => factor.reduce((sum, row) => sum + row[i] * row[j], 0)));
  const rows = list(rowCount, () => [-Infinity, withSlope(-random.between(0.1, 1)), 1]);
  return problemOf(n, rows, { quadratic: isLinear ? undefined : upperTriangle(hessian), linear: withSlope(-1) });
}
