import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import { InputError } from '../../input/errors.js';
import { formatCsv } from '../../io/csv.js';
import { checkWritable, writeFiles } from '../../io/write.js';
import type { ReplayResult, ReplaySettings } from '../../studies/replay/result.js';
import { contendersFor, runReplay } from '../../studies/replay/study.js';
import { formatNumber } from '../format.js';
import { listOf, numberBetween, positiveNumber, seedOption, wholeNumber } from '../options.js';
import { outOption, outStem } from '../out-path.js';
import { printNote, printResult } from '../output.js';
import { withProgress } from '../progress.js';
import { formatTable } from '../table.js';
import { type TrackFlags, addTrackOptions, openTracks } from '../track-options.js';

interface Options extends ReplaySettings, TrackFlags {
  train: string;
  credit?: string;
  out: string;
  page: boolean;
  json?: boolean;
}

const MOST_CROSSINGS = 100_000;
const MOST_SAMPLES = 1_000;
const MOST_STAGES = 200;
const MOST_RADII = 20;
const SEEN_BEFORE =
  'The scene is also the training data, so the samples have seen its future and the result flatters them.';

function settingsOf(options: Options): ReplaySettings {
  const { dt, horizon, beta, samples, walkerRadius, robotRadius, speed, crossings, seed } = options;
  const radii = [...new Set(options.radii)].sort((first, second) => first - second);
  if (radii.length > MOST_RADII) throw new InputError('--radii', `${radii.length} radii`, `at most ${MOST_RADII}`);
  return { dt, horizon, beta, samples, radii, walkerRadius, robotRadius, speed, crossings, seed };
}

function csvOf({ version, scene, training, credit, warnings, settings, rows }: ReplayResult): string {
  const source = { scene: scene.name, training: training.name, credit, seed: settings.seed, version };
  return formatCsv(rows.map((row) => ({ ...row, ...source, warnings: warnings.join(' ') })));
}

function summarize({ scene, training, credit, settings, rows }: ReplayResult, paths: string[]): string {
  const percent = (share: number): string => formatNumber(100 * share, 1);
  const table = formatTable(
    [
      'planner',
      'radius',
      'tau',
      'collisions',
      '% (95% interval)',
      'unavoidable',
      'least',
      'median',
      'travel (s)',
      'late',
      'relaxed %',
    ],
    rows.map((row) => [
      row.planner,
      row.radius || '-',
      formatNumber(row.threshold || null, 2),
      row.collisions,
      `${percent(row.collisions / row.crossings)} (${percent(row.collisionLow)} to ${percent(row.collisionHigh)})`,
      row.unavoidable,
      formatNumber(row.clearanceLeast, 2),
      formatNumber(row.clearanceMedian, 2),
      formatNumber(row.travelTimeMean, 2),
      row.crossings - row.arrivals,
      percent(row.relaxedSteps / row.steps),
    ]),
  );
  return [
    `${settings.crossings} crossings of ${scene.name}, with samples from the prediction errors of ${training.name}`,
    ...(credit === undefined ? [] : [`Data: ${credit}`]),
    `\n${table}\n`,
    '"unavoidable" counts the collisions with a walker who appeared too near for any input to escape.',
    '"least" and "median" are clearances in metres, and "late" counts the crossings that ran out of time.',
    'A mean planner with a radius keeps tau from the mean prediction. The radii are tuned, not certified.',
    `Wrote ${paths.join(', ')}.`,
  ].join('\n');
}

async function run(scenePath: string, options: Options): Promise<void> {
  const settings = settingsOf(options);
  const [scene, training] = [openTracks(scenePath, options), openTracks(options.train, options, 'train')];
  const remarks = isDeepStrictEqual(scene.tracks, training.tracks) ? [SEEN_BEFORE] : [];
  remarks.forEach((remark) => printNote(remark));
  const types = options.page ? ['json', 'csv', 'html'] : ['json', 'csv'];
  const paths = types.map((type) => `${outStem(options.out, 'replay')}.${type}`);
  for (const path of paths) await checkWritable(path);

  const total = settings.crossings * contendersFor(settings.radii).length;
  const study = await withProgress('crossings', total, (tick) => runReplay(scene, training, settings, tick));
  const result = { ...study, warnings: [...study.warnings, ...remarks], credit: options.credit };

  const [json, csv, html] = paths;
  const files = { [json]: `${JSON.stringify(result)}\n`, [csv]: csvOf(result) };
  if (options.page) files[html] = (await import('../../report/replay/page.js')).replayPage(result);
  await writeFiles(files);
  printResult(options, result, () => summarize(result, paths));
}

export const examples = [
  'drp replay tuesday --train monday --crossings 20',
  'drp replay tuesday --train monday --fps 25 --train-fps 25 --radii 0.02,0.05 --crossings 10',
];

export function define(command: Command): void {
  command
    .argument('<scene>', 'the tracks to cross: rows of frame, id, x, y; or monday or tuesday')
    .requiredOption('--train <file>', 'other tracks, whose prediction errors are the samples');
  addTrackOptions(addTrackOptions(command), 'train')
    .option('--crossings <count>', 'crossings by each planner', wholeNumber(1, MOST_CROSSINGS), 200)
    .option('--radii <list>', 'Wasserstein radii to compare', listOf(positiveNumber), [0.01, 0.02, 0.04, 0.08])
    .option('--beta <probability>', 'risk per stage and walker', numberBetween(1e-6, 0.99), 0.05)
    .option('--samples <count>', 'prediction errors per walker', wholeNumber(1, MOST_SAMPLES), 40)
    .option('--dt <seconds>', 'planning period', numberBetween(0.01, 1), 0.2)
    .option('--horizon <stages>', 'stages of a plan', wholeNumber(1, MOST_STAGES), 15)
    .option('--speed <m/s>', "the robot's cruising speed", numberBetween(0.1, 10), 1.2)
    .option('--robot-radius <m>', "the robot's radius", numberBetween(0, 10), 0.25)
    .option('--walker-radius <m>', "a walker's radius", numberBetween(0, 10), 0.25)
    .addOption(seedOption())
    .option('--credit <text>', 'whose data these are, for the results')
    .addOption(outOption())
    .option('--no-page', 'write only the JSON and the CSV')
    .action(run);
}
