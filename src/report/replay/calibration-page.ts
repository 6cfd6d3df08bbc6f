import { percent } from '../../certificate/claims.js';
import type { CalibratedStage } from '../../studies/calibrate/calibrate.js';
import type { SiteCalibration } from '../../studies/calibrate/site.js';
import { formatNumber, formatSetting } from '../format.js';
import { warningBox } from '../guarantee.js';
import { html } from '../html.js';
import { page, section } from '../page.js';
import { type Column, table } from '../table.js';

const length = (value: number | null, digits: number): string => (value === null ? '–' : formatNumber(value, digits));

/** The page of `drp calibrate`. */
export function calibrationPage(result: SiteCalibration): string {
  const { source, check, stages, statement, warnings } = result;
  const columns: Column<CalibratedStage>[] = [
    { title: 'Stage', cell: ({ stage }) => String(stage) },
    { title: 'Time (s)', cell: ({ time }) => formatSetting(time) },
    { title: 'Tracks', cell: ({ tracks }) => String(tracks) },
    { title: 'Clearance (m)', cell: ({ clearance }) => length(clearance, 3) },
    { title: 'Radius ρ (m)', cell: ({ radius }) => length(radius, 3) },
  ];
  if (check) {
    const passed = check.stages.map(({ tracks, past }) => (past === null ? '–' : `${past}/${tracks}`));
    columns.push({ title: 'Held-out tracks past it', cell: ({ stage }) => passed[stage - 1] });
  }
  return page({
    kind: 'calibrate',
    title: 'Radii from recorded tracks',
    introduction: html`How far the walkers of <code>${source}</code> stray from their last velocity.
      ${check && html`The held-out tracks are those of <code>${check.source}</code>.`}`,
    settings: [
      ['Risk per track', percent(result.risk)],
      ['Confidence', percent(result.confidence)],
      ['Planner’s β', formatSetting(result.beta)],
    ],
    body: section(
      'Results',
      html`<p>${statement}</p>`,
      table('Results', columns, [{ rows: stages }]),
      warningBox('Warnings.', warnings),
    ),
  });
}
