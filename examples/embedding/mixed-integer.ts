// Two epigraph blocks, one for each side of an obstacle, in a mixed-integer program that chooses between them.
import assert from 'node:assert';
import { createRequire } from 'node:module';
import { createRiskConstraint, epigraphBlock } from 'drp-l1ac';
import type { Highs } from 'highs';

const STAGES = 8;
/** More metres than any risk row can be violated by. */
const BIG = 20;
const risk = { beta: 0.1, radius: 0.04 };
const shape = { type: 'circle', radius: 0.6 } as const;
const cloud = Array.from({ length: 20 }, (_, i) => [2.2 + 0.1 * Math.cos(i), 0.2 + 0.1 * Math.sin(3 * i)]);
const stages = Array.from({ length: STAGES }, (_, i) => i + 1);

const variables = new Map<string, { column: number; lower: number; upper: number; cost: number }>();
const rows: { terms: [string, number][]; lower: number; upper: number }[] = [];
function declare(name: string, lower: number, upper: number, cost: number = 0): void {
  if (!variables.has(name)) variables.set(name, { column: variables.size, lower, upper, cost });
}

// Our own model: advance half a metre a stage, move sideways no faster, and stay near the centre line.
declare('above', 0, 1);
for (const k of stages) {
  const y = `p_${k}_1`;
  declare(`p_${k}_0`, k / 2, k / 2);
  declare(y, -k / 2, k / 2);
  declare(`offset_${k}`, 0, Infinity, 1);
  // prettier-ignore
  for (const sign of [1, -1]) rows.push({ terms: [[`offset_${k}`, 1], [y, sign]], lower: 0, upper: Infinity });
  // prettier-ignore
  if (k > 1) rows.push({ terms: [[y, 1], [`p_${k - 1}_1`, -1]], lower: -0.5, upper: 0.5 });
}

// The blocks share the positions. Each one's risk rows are lifted unless the binary variable picks its side.
for (const side of [1, -1]) {
  const positions = stages.map((k) => [k / 2, side]);
  const block = epigraphBlock({ ...risk, positions, obstacles: [{ shape, samples: stages.map(() => cloud) }] });
  const names = block.variableNames.map((name) => (name.startsWith('p_') ? name : `${name}_side${side}`));
  names.forEach((name, i) => declare(name, block.lower[i], block.upper[i]));
  block.rowNames.forEach((name, row) => {
    const { starts, columns, values } = block.rows;
    const own = columns.slice(starts[row], starts[row + 1]);
    const terms = own.map((column, i): [string, number] => [names[column], values[starts[row] + i]]);
    const isRisk = name.startsWith('risk_');
    if (isRisk) terms.push(['above', -side * BIG]);
    rows.push({ terms, lower: block.rowLower[row] - (isRisk && side > 0 ? BIG : 0), upper: block.rowUpper[row] });
  });
}

const loadHighs = createRequire(import.meta.url)('highs') as () => Promise<Highs>;
const columns = [...variables.values()];
const columnOf = (name: string): number => variables.get(name)?.column ?? -1;
const terms = rows.flatMap((row) => row.terms);
const starts = rows.reduce((list, row) => [...list, list[list.length - 1] + row.terms.length], [0]);
const size = { numCols: columns.length, numRows: rows.length };
const model = (await loadHighs()).createModel({
  ...size,
  colCost: columns.map(({ cost }) => cost),
  colLower: columns.map(({ lower }) => lower),
  colUpper: columns.map(({ upper }) => upper),
  rowLower: rows.map(({ lower }) => lower),
  rowUpper: rows.map(({ upper }) => upper),
  matrix: {
    ...size,
    format: 'csr',
    starts,
    indices: terms.map(([name]) => columnOf(name)),
    values: terms.map(([, value]) => value),
  },
  integrality: Int32Array.from(variables.keys(), (name) => Number(name === 'above')),
});
model.options.set({ output_flag: false });
model.run();
const solution = model.getSolution().colValue;
model.dispose();

const path = stages.map((k) => [0, 1].map((axis) => solution[columnOf(`p_${k}_${axis}`)]));
const constraint = createRiskConstraint({ ...risk, shape, samples: cloud });
assert(path.every((position) => constraint.evaluate(position).value > -1e-6));
console.log(`Passes ${solution[columnOf('above')] > 0.5 ? 'above' : 'below'}:`, path);
