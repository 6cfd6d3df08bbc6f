import { type ExperimentResult, type ExperimentRow, SWEEP_PARAMETERS } from '../../studies/experiment/result.js';
import type { Simulation } from '../../sim/result.js';
import { failuresFigure, sweepBlocks } from './figures.js';
import { comparisonTable, experimentTables, paperBeside } from './table.js';
import { figureBlock } from '../figure-block.js';
import { countOf } from '../format.js';
import { type ScopedClaims, guaranteeSection } from '../guarantee.js';
import { type Html, html } from '../html.js';
import { METHOD_STYLES, methodGlossary } from '../methods.js';
import { factList, page, section } from '../page.js';
import { simulationBlocks, simulationSettings } from '../simulation/blocks.js';
import { unitsOf } from '../simulation/scene.js';

const DEFINITIONS =
  'A run fails if it collides, loses feasibility (has a relaxed or failed plan) or diverges, and one run may do ' +
  'several of these. The range after a failure rate is its 95% Wilson interval. Costs are mean ± standard deviation, ' +
  'and their ratio is over the runs that succeeded. A run that diverges stops there, and so does its cost. ' +
  'A radius is tuned, unless its row says that it is certified.';

const PAPER_NOTE = html` The paper is Hakobyan et al.,
  <cite>Distributionally Robust Planning with L1 Adaptive Control</cite>. It does not give its weights, obstacles or
  uncertainty, so ours differ: ratios and failure rates can be compared, and costs cannot.`;

const COMPARISON_NOTE = html`<p class="note">
  Where the actuators are stronger than the planner may ask for, only a method that cancels the drift makes much use of
  that reserve. The tight and the wide rows take that advantage away.
</p>`;

const EXAMPLES_NOTE = html`<p class="note">
  Each is the baseline's first collision, or else its first failure, or else run 0, so it need not be typical.
</p>`;

function breachesOf({ scenario, method, runs, saturated, exceeded, infeasible }: ExperimentRow): string[] {
  const counts = [
    [saturated, 'saturated an actuator'],
    [exceeded, 'had uncertainty past its bounds'],
    [infeasible, 'had a relaxed or failed plan'],
  ] as const;
  const found = counts.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`);
  if (found.length === 0) return [];
  return [`${scenario}, ${METHOD_STYLES[method].label}: of ${countOf(runs, 'run')}, ${found.join(', ')}.`];
}

/** Each distinct claim once, with the scenarios that make it. */
function sharedClaims({ scenarios }: ExperimentResult): ScopedClaims[] {
  const distinct = new Map(scenarios.flatMap(({ claims }) => claims.map((claim) => [JSON.stringify(claim), claim])));
  return [...distinct].map(([key, claim]) => {
    const makers = scenarios.filter(({ claims }) => claims.some((other) => JSON.stringify(other) === key));
    return makers.length === scenarios.length ? claim : { ...claim, scope: makers.map(({ name }) => name).join(', ') };
  });
}

function closeUp(simulation: Simulation, index: number): Html {
  const { scenario } = simulation;
  return html`<details ${index === 0 && 'open'}>
    <summary>${scenario.name}</summary>
    <p class="introduction">${scenario.description}</p>
    ${factList(simulationSettings(simulation))} ${simulationBlocks(simulation)}
  </details>`;
}

/** The page of `drp experiment`. `examples` has a traced run of each scenario. */
export function experimentPage(result: ExperimentResult, examples: readonly Simulation[]): string {
  const rows = [...result.rows, ...result.extraRows];
  const lengthUnits = new Map(examples.map(({ scenario }) => [scenario.name, unitsOf(scenario).length]));
  const hasPaper = rows.some((row) => paperBeside(result, row));
  return page({
    kind: 'experiment',
    title: result.scenarios.length === 1 ? result.scenarios[0].name : 'Robust planning, with and without L1',
    introduction: 'Every method flies each scenario with the same planner and on the same random draws.',
    settings: [
      ['Scenarios', String(result.scenarios.length)],
      ['Runs per method', String(result.rows[0].runs)],
      ['Seed', String(result.seed)],
    ],
    body: [
      section(
        'Results',
        figureBlock('Failures', failuresFigure(result), undefined),
        experimentTables(result, lengthUnits),
        html`<p class="note">${DEFINITIONS}${hasPaper && PAPER_NOTE}</p>`,
        methodGlossary(rows.map(({ method }) => method)),
      ),
      result.comparisons.length > 0 &&
        section(
          'L1 and its rivals',
          comparisonTable(result),
          COMPARISON_NOTE,
          methodGlossary(
            result.comparisons
              .map(({ method }) => method)
              .filter((method) => !rows.some((row) => row.method === method)),
          ),
        ),
      result.sweeps.length > 0 &&
        section(
          'Sweeps',
          SWEEP_PARAMETERS.map((parameter) => sweepBlocks(result, parameter)),
        ),
      examples.length > 0 && section('One run of each scenario', EXAMPLES_NOTE, examples.map(closeUp)),
      guaranteeSection(sharedClaims(result), rows.flatMap(breachesOf)),
    ],
  });
}
