import { InputError, describe, isList } from '../input/errors.js';
import { checkOutline, checkRowEntries, coneRowCount } from './check.js';
import { byColumns } from './columns.js';
import { withInfiniteLimits } from './no-limit.js';
import type { Problem } from './problem.js';
import { forEachEntry, forEachHessianEntry } from './sparse.js';

export interface MpsOptions {
  name?: string;
  /** Distinct and without spaces. The defaults are x0, x1, ... and r0, r1, ... */
  variableNames?: readonly string[];
  rowNames?: readonly string[];
  /** Added to the objective. */
  constant?: number;
}

const OBJECTIVE = 'objective';
/** Some readers take a leading * or $ for the start of a comment. */
const NAME = /^(?![*$])[!-~]{1,255}$/;
const NAME_RULE = 'up to 255 ASCII characters with no space, and no * or $ in front';

/** Readers take these for the start of a section, or for the name of a set. The second kind does so in either case. */
const KEYWORDS = [
  /^(ROWS|COLUMNS|RHS|RANGES?|BOUNDS?|QUADOBJ|QMATRIX|SOS|SETS|INDICATORS|ENDATA|'MARKER')$/,
  /^(NAME|OBJSEN[SC]E|OBJNAME|QSECTION|QCMATRIX|CSECTION)$/i,
];

function checkName(name: unknown, field: string): void {
  if (typeof name !== 'string' || !NAME.test(name)) throw new InputError(field, describe(name), NAME_RULE);
}

function readNames(names: readonly string[] | undefined, count: number, prefix: string, field: string): string[] {
  if (names === undefined) return Array.from({ length: count }, (_, i) => `${prefix}${i}`);
  if (!isList(names) || names.length < count) throw new InputError(field, describe(names), `a list of ${count}`);
  const taken = new Set([OBJECTIVE]);
  return names.slice(0, count).map((name, i) => {
    checkName(name, `${field}[${i}]`);
    if (KEYWORDS.some((keyword) => keyword.test(name))) {
      throw new InputError(`${field}[${i}]`, describe(name), 'a name that is not a keyword of MPS');
    }
    if (taken.has(name)) throw new InputError(`${field}[${i}]`, describe(name), 'a name that is not yet taken');
    taken.add(name);
    return name;
  });
}

/**
 * The lines of the sections ROWS, RHS and RANGES. A row with two limits is the one nearer to zero and a range, so that
 * rounding touches only the last digit of the other.
 */
function rowSections({ rowLower, rowUpper }: Problem, names: readonly string[]): string[][] {
  const [kinds, sides, ranges]: string[][] = [[], [], []];
  names.forEach((name, i) => {
    const [lower, upper] = [rowLower[i], rowUpper[i]];
    if (lower > upper)
      throw new InputError(`problem.rowLower[${i}]`, String(lower), `at most its upper limit, ${upper}`);
    const isFree = lower === -Infinity && upper === Infinity;
    const kind = isFree ? 'N' : lower === upper ? 'E' : Math.abs(lower) <= Math.abs(upper) ? 'G' : 'L';
    kinds.push(` ${kind} ${name}`);
    if (kind !== 'N') sides.push(`    RHS ${name} ${kind === 'L' ? upper : lower}`);
    if (kind !== 'E' && upper - lower < Infinity) ranges.push(`    RANGE ${name} ${upper - lower}`);
  });
  return [kinds, sides, ranges];
}

function columnLines(problem: Problem, variables: readonly string[], rowNames: readonly string[]): string[] {
  const { starts, rows, values } = byColumns(variables.length, (visit) =>
    rowNames.forEach((_, i) => forEachEntry(problem.rows, i, (j, value) => value !== 0 && visit(i, j, value))),
  );
  return variables.flatMap((name, j) => {
    // Written even when it is zero, since a variable exists only if this section names it.
    const lines = [`    ${name} ${OBJECTIVE} ${problem.linear?.[j] ?? 0}`];
    for (let k = starts[j]; k < starts[j + 1]; k++) lines.push(`    ${name} ${rowNames[rows[k]]} ${values[k]}`);
    return lines;
  });
}

/** Every variable gets its bounds spelt out, since the format's default is 0 to infinity. */
function boundLines(problem: Problem, variables: readonly string[]): string[] {
  return variables.flatMap((name, j) => {
    const lower = problem.lower?.[j] ?? -Infinity;
    const upper = problem.upper?.[j] ?? Infinity;
    if (lower === upper) return ` FX BOUND ${name} ${lower}`;
    if (upper === Infinity) return lower === -Infinity ? ` FR BOUND ${name}` : ` LO BOUND ${name} ${lower}`;
    return [lower === -Infinity ? ` MI BOUND ${name}` : ` LO BOUND ${name} ${lower}`, ` UP BOUND ${name} ${upper}`];
  });
}

/** The problem in free-format MPS, at full precision, with a QUADOBJ section if its objective is quadratic. */
export function writeMps(problem: Problem, options: MpsOptions = {}): string {
  const { name = 'problem', constant = 0 } = options;
  checkOutline(problem);
  checkRowEntries(problem);
  if (coneRowCount(problem.cones) > 0) throw new InputError('problem.cones', 'cones', 'none, since MPS has no cones');
  checkName(name, 'options.name');
  if (!Number.isFinite(constant)) throw new InputError('options.constant', describe(constant), 'a finite number');
  const variables = readNames(options.variableNames, problem.variableCount, 'x', 'options.variableNames');
  const rowNames = readNames(options.rowNames, problem.rowCount, 'r', 'options.rowNames');

  const limits = withInfiniteLimits(problem);
  const [kinds, sides, ranges] = rowSections(limits, rowNames);
  const hessian: string[] = [];
  forEachHessianEntry(
    problem,
    (i, j, value) => value !== 0 && hessian.push(`    ${variables[i]} ${variables[j]} ${value}`),
  );
  return [
    `NAME ${name}`,
    ['ROWS', ` N ${OBJECTIVE}`, kinds],
    ['COLUMNS', columnLines(problem, variables, rowNames)],
    // The objective's right-hand side is minus its constant.
    ['RHS', constant === 0 ? [] : `    RHS ${OBJECTIVE} ${-constant}`, sides],
    ranges.length === 0 ? [] : ['RANGES', ranges],
    ['BOUNDS', boundLines(limits, variables)],
    hessian.length === 0 ? [] : ['QUADOBJ', hessian],
    'ENDATA\n',
  ]
    .flat(2)
    .join('\n');
}
