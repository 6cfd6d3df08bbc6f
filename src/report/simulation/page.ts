import type { RunResult, Simulation } from '../../sim/result.js';
import { formatNumber } from '../format.js';
import { guaranteeSection } from '../guarantee.js';
import { type Content, html } from '../html.js';
import { METHOD_STYLES, methodGlossary } from '../methods.js';
import { page, section } from '../page.js';
import { simulationBlocks, simulationSettings } from './blocks.js';
import { unitsOf } from './scene.js';
import { type Column, clearanceCell, faultCount, flagged, keyed, table } from '../table.js';
import { arrivalOf, faultsOf } from './verdict.js';

function outcomeOf(run: RunResult): Content {
  const found = faultsOf(run, 'lost feasibility').join(', ');
  return flagged(found || 'succeeded', found !== '');
}

function columnsFor(length: string): Column<RunResult>[] {
  const group = 'Planning time (ms)';
  return [
    { title: 'Method', look: 'text', cell: ({ method }) => keyed(METHOD_STYLES[method]) },
    { title: 'Outcome', look: 'text', cell: outcomeOf },
    { title: 'Radius', look: 'text', cell: ({ radius }) => radius },
    { title: 'Cost', cell: ({ cost }) => formatNumber(cost) },
    { title: 'Input RMS', cell: ({ inputRms }) => formatNumber(inputRms) },
    { title: `Least clearance (${length})`, cell: ({ clearance }) => clearanceCell(clearance) },
    { title: 'Collisions', cell: ({ collisions }) => faultCount(collisions) },
    { title: 'Relaxed plans', cell: ({ relaxedSteps, steps }) => [faultCount(relaxedSteps), ` of ${steps}`] },
    { title: 'Median', group, cell: ({ planningTime }) => formatNumber(planningTime.median, 2) },
    { title: 'Worst', group, cell: ({ planningTime }) => formatNumber(planningTime.worst, 2) },
  ];
}

/** The page of `drp simulate`. */
export function simulationPage(simulation: Simulation): string {
  const { scenario, runs } = simulation;
  const broken = runs.flatMap(({ method, brokenAssumptions }) =>
    brokenAssumptions.map((sentence) => `${METHOD_STYLES[method].label}: ${sentence}`),
  );
  return page({
    kind: 'simulation',
    title: scenario.name,
    introduction: scenario.description,
    settings: simulationSettings(simulation),
    body: [
      section(
        'Results',
        table('Results', columnsFor(unitsOf(scenario).length), [{ rows: runs }]),
        runs.map((run) => {
          const arrival = arrivalOf(run, unitsOf(scenario));
          return arrival && html`<p class="note">${METHOD_STYLES[run.method].label}: ${arrival}</p>`;
        }),
        methodGlossary(runs.map(({ method }) => method)),
      ),
      section(runs.length > 1 ? 'The runs, on the same random draws' : 'The run', simulationBlocks(simulation)),
      guaranteeSection(simulation.claims, broken),
    ],
  });
}
