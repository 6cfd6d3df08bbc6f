// Runs the experiments of docs/experiment.md, and rewrites its tables. Arguments go to `drp experiment`.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { type Blocks, publishBlocks } from '../bench/report/publish.js';
import { paperResult } from '../src/report/experiment/paper.js';
import type { Method } from '../src/sim/result.js';
import type { ExperimentResult, ExperimentRow, SweepParameter } from '../src/studies/experiment/result.js';
import { type Total, comparisonTotals, totalOf } from '../src/studies/experiment/totals.js';
import { SWEEPS } from '../src/studies/experiment/variants.js';
import { ROOT } from './run.js';

const WANDERERS = 'wanderers --runs 50 --extra-runs 0 --sweep-runs 50 --sweeps radius'.split(' ');
/** Of the paper's scenarios. */
const PERIOD_MS = 20;

function experiment(name: string, args: string[]): ExperimentResult {
  const options = ['--no-page', '--json', '--out', join(ROOT, `out/${name}.json`), ...process.argv.slice(2)];
  const command = [join(ROOT, 'dist/cli/main.js'), 'experiment', ...args, ...options];
  const text = execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity });
  return JSON.parse(String(text)) as ExperimentResult;
}

const whole = (value: number | null): string => (value === null ? '–' : Math.round(value).toLocaleString('en-US'));
const short = (value?: number | null): string => (value ? Number(value.toPrecision(3)).toLocaleString('en-US') : '–');
const failed = ({ failures, runs, failureLow, failureHigh }: Total): string =>
  `${whole((100 * failures) / runs)} (${whole(100 * failureLow)}–${whole(100 * failureHigh)})`;
const methodsOf = (rows: readonly { method: Method }[]): Method[] => [...new Set(rows.map(({ method }) => method))];

function paperTable({ rows }: ExperimentResult): Blocks[string] {
  const line = (row: ExperimentRow): string[] => {
    const paper = paperResult(row.scenario, row.method);
    return [
      row.method === 'nominal' ? row.scenario : '',
      row.method,
      `${whole(row.costMean)}±${whole(row.costStd)}`,
      `${short(row.costRatio)} [${short(paper?.costRatio)}]`,
      `${failed(row)} [${paper?.failurePercent}]`,
      [row.collided, row.infeasible, row.diverged].join('/'),
    ];
  };
  const header = ['Scenario', 'Method', 'Cost', 'Over nominal', 'Failed, %', 'Collided/infeasible/diverged'];
  return { title: '', header, rows: rows.map(line), textColumns: 2 };
}

function extraLine({ extraRows }: ExperimentResult): string {
  const [certified, blind] = ['certified', 'blind'].map((name) => extraRows.filter(({ method }) => method === name));
  const ratios = certified.map(({ allCostRatio }) => allCostRatio ?? NaN);
  const { runs, failures } = totalOf(certified);
  return (
    `Of ${runs} runs each, \`certified\` failed ${failures}, at ${short(Math.min(...ratios))} to ` +
    `${short(Math.max(...ratios))} times the nominal cost, and \`blind\` collided in ${totalOf(blind).collided}.`
  );
}

const cell = ({ failures, collided, allCostRatio }: Total): string =>
  `${failures}/${collided}, ${short(allCostRatio)}×`;

function comparisonTable(result: ExperimentResult): Blocks[string] {
  const totals = comparisonTotals(result).filter(({ method }) => method !== 'nominal' && method !== 'mean');
  const rows = methodsOf(totals).map((method) => [
    method,
    ...totals.filter((total) => total.method === method).map((total) => `${cell(total)}, ${short(total.inputRms)}`),
  ]);
  return { title: '', header: [`Of ${totals[0].runs} runs`, 'Own', 'Tight', 'Wide'], rows, textColumns: 1 };
}

function sweepRows(
  { sweeps }: ExperimentResult,
  parameter: SweepParameter,
  show: (total: Total) => string,
): string[][] {
  const own = sweeps.filter((row) => row.parameter === parameter);
  return methodsOf(own).map((method) => [
    parameter === 'knownDelay' ? `${method}, told` : method,
    ...SWEEPS[parameter].factors.map((factor) =>
      show(totalOf(own.filter((row) => row.method === method && row.factor === factor))),
    ),
  ]);
}

function sweepTable(title: string, parameter: SweepParameter, rows: string[][], unit: number = 1): Blocks[string] {
  return {
    title: '',
    header: [title, ...SWEEPS[parameter].factors.map((factor) => String(factor * unit))],
    rows,
    textColumns: 1,
  };
}

const paper = experiment('experiment', ['--sweeps', 'delay,knownDelay,noise']);
const wanderers = experiment('wanderers', WANDERERS);
const withInput = ({ failures, inputRms }: Total): string => `${failures}, ${short(inputRms)}`;
const delays = (['delay', 'knownDelay'] as const).flatMap((parameter) => sweepRows(paper, parameter, withInput));
await publishBlocks('docs/experiment.md', {
  paper: paperTable(paper),
  extra: extraLine(paper),
  comparison: comparisonTable(paper),
  delay: sweepTable('Delay, ms', 'delay', delays, PERIOD_MS),
  noise: sweepTable('Noise on every state', 'noise', sweepRows(paper, 'noise', withInput)),
  wanderers: sweepTable('Times the radius', 'radius', sweepRows(wanderers, 'radius', cell).slice(1)),
});
