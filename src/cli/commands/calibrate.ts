import type { Command } from 'commander';
import { checkWritable, writeFiles } from '../../io/write.js';
import { CALIBRATION_DEFAULTS } from '../../studies/calibrate/calibrate.js';
import { type SiteCalibration, calibrateSite } from '../../studies/calibrate/site.js';
import { formatNumber } from '../format.js';
import { numberBetween, wholeNumber } from '../options.js';
import { outStem } from '../out-path.js';
import { EXIT, printResult } from '../output.js';
import { formatTable } from '../table.js';
import { type TrackFlags, addTrackOptions, openTracks } from '../track-options.js';

interface Options extends TrackFlags {
  dt: number;
  horizon: number;
  risk: number;
  confidence: number;
  beta: number;
  check?: string;
  out?: string;
  json?: boolean;
}

const MOST_STAGES = 200;

function summarize({ source, stages, check, statement, warnings }: SiteCalibration, paths: string[]): string {
  const table = formatTable(
    ['stage', 'time', 'tracks', 'clearance', 'radius', ...(check ? ['held out', 'past it'] : [])],
    stages.map(({ stage, time, tracks, clearance, radius }, index) => [
      stage,
      Number(time.toPrecision(6)),
      tracks,
      formatNumber(clearance, 3),
      formatNumber(radius, 4),
      ...(check ? [check.stages[index].tracks, check.stages[index].past ?? '-'] : []),
    ]),
    0,
  );
  return [
    `${source}: how far a walker strays from its last velocity, in metres`,
    table,
    statement,
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(paths.length > 0 ? [`Wrote ${paths.join(', ')}.`] : []),
  ].join('\n\n');
}

async function run(path: string, options: Options): Promise<void> {
  const { dt, horizon, risk, confidence, beta, out } = options;
  const recording = openTracks(path, options);
  const heldOut = options.check === undefined ? undefined : openTracks(options.check, options, 'check');
  const paths = out === undefined ? [] : ['json', 'html'].map((type) => `${outStem(out, 'calibration')}.${type}`);
  for (const path of paths) await checkWritable(path);

  const result = calibrateSite(recording, { dt, horizon, risk, confidence, beta }, heldOut);
  if (paths.length > 0) {
    const { calibrationPage } = await import('../../report/replay/calibration-page.js');
    await writeFiles({ [paths[0]]: `${JSON.stringify(result)}\n`, [paths[1]]: calibrationPage(result) });
  }
  printResult(options, result, () => summarize(result, paths));
  if (result.status !== 'calibrated') process.exitCode = EXIT.unsafe;
}

export const examples = [
  'drp calibrate monday --risk 0.2',
  'drp calibrate monday --risk 0.2 --check tuesday --out out',
];

export function define(command: Command): void {
  const share = numberBetween(1e-6, 1 - 1e-6);
  const { risk, confidence, beta } = CALIBRATION_DEFAULTS;
  command.argument('<tracks>', 'rows of frame, id, x, y; or monday or tuesday');
  addTrackOptions(command)
    .option('--risk <share>', 'the share of new tracks that may pass a bound', share, risk)
    .option('--confidence <probability>', 'that no more do; exits 1 with too few tracks for it', share, confidence)
    .option('--dt <seconds>', 'planning period', numberBetween(1e-3, 100), 0.2)
    .option('--horizon <stages>', 'stages of a plan', wholeNumber(1, MOST_STAGES), 15)
    .option('--beta <probability>', "the planner's, to turn a clearance into a radius", share, beta)
    .option('--check <file>', 'other tracks, to count how many pass the bounds');
  addTrackOptions(command, 'check')
    .option('--out <path>', 'also write the JSON and a page: a folder, or the path of one of them')
    .action(run);
}
