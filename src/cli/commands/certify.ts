import type { Command } from 'commander';
import type { CertifiedRadii } from '../../certificate/certifier.js';
import { percent } from '../../certificate/claims.js';
import { InputError } from '../../input/errors.js';
import { loadScenario } from '../../io/scenario.js';
import { type Setup, readScenario } from '../../sim/setup.js';
import { type Certificate, certify } from '../../studies/certify/certificate.js';
import type { MissionAttack } from '../../studies/certify/mission-attack.js';
import { type MissionCertificate, certifyMission, flyMissions } from '../../studies/certify/mission.js';
import { type BoundCheck, validateMission, validateRadius, validationRuns } from '../../studies/certify/validation.js';
import { formatNumber } from '../format.js';
import { numberBetween, seedOption, wholeNumber } from '../options.js';
import { EXIT, printResult } from '../output.js';
import { withProgress } from '../progress.js';
import { formatTable } from '../table.js';

interface Options {
  json?: boolean;
  risk?: number;
  flights?: number;
  validate?: boolean;
  runs: number;
  seed: number;
}

const DEFAULT_RISK = 0.01;
/** The fewest that can show a probability below 5%. A long mission gets fewer, to stay within so many plans. */
const DEFAULT_FLIGHTS = 59;
const DEFAULT_PLANS = 30_000;
const MOST_RUNS = 1_000_000;
const DEFAULT_RUNS = 500;
/** With fewer, the standard error is itself too uncertain to judge by. */
const FEWEST_RUNS = 40;

export const examples = [
  'drp certify figure-eight --risk 0.001 --flights 5',
  'drp certify circle --flights 0 --validate --runs 40',
];

/** Lengths come in any unit, so they get significant digits and not decimals. */
function figure(value: number): string {
  return Number.isFinite(value) ? value.toPrecision(3) : 'unbounded';
}

function seconds(time: number): number {
  return Number(time.toPrecision(6));
}

/** Rounded up, since it is a bound. */
function atMost(probability: number): string {
  const unit = 10 ** (Math.floor(Math.log10(probability)) - 2);
  return percent(Math.min(1, Math.ceil(probability / unit) * unit));
}

function formatRadii({ period, mission, stages: [first] }: Certificate): string {
  const row = (name: string, { radius, clearance, system, obstacle, wander, travel }: CertifiedRadii): string[] => [
    name,
    ...[radius, clearance, system, obstacle, wander, travel].map((length) => (length === 0 ? '-' : figure(length))),
  ];
  return formatTable(
    ['', 'radius', 'clearance', 'system', 'obstacle', 'wander', 'travel'],
    [
      ['tuned', figure(first.tunedRadius), figure(first.tunedClearance), '-', '-', '-', '-'],
      row('certified', period),
      ...(mission ? [row('mission', mission.radii)] : []),
    ],
  );
}

/** Stages 1, 2, 5, 10, 20, 50 and so on, and the last. */
function formatStages({ stages, order }: Certificate): string {
  const shown = stages.filter(({ stage }) => /^[125]0*$/.test(String(stage)) || stage === stages.length);
  const table = formatTable(
    ['stage', 'time', 'rho_x', 'without L1', 'rho_z', 'tuned radius'],
    shown.map((row) => [
      row.stage,
      seconds(row.time),
      ...[row.systemRadius, row.systemRadiusWithoutL1, row.obstacleRadius, row.tunedRadius].map(figure),
    ]),
    0,
  );
  return `How far the true laws can be from the planner's along the horizon, at order ${order}:\n\n${table}`;
}

function formatMission({ duration, risk, plans, guarantee, flights }: MissionCertificate): string {
  const claim = `With "mission": { "duration": ${duration}, "risk": ${risk} }, of ${plans} plans: ${guarantee}`;
  if (!flights) return `${claim}\nHow often a plan is not safe was not measured: give --flights.`;
  const { runs, contacts, unsafe, voided, confidence, unsafeBound, voidedBound, totalRisk } = flights;
  return [
    claim,
    `Measured in ${runs} flights under the scenario's own uncertainty, with ${percent(confidence)} confidence:`,
    `- ${unsafe} had a plan that was not safe, so at most ${atMost(unsafeBound)} of all missions do.`,
    `- ${voided} broke that or any other assumption, so at most ${atMost(voidedBound)} do.`,
    `- ${contacts} had a contact. With the proof, at most ${atMost(totalRisk)} do. More --flights tighten that.`,
  ].join('\n');
}

function formatAttack({ runs, plans, risk, escapes, robotShare, obstacleShare, holds }: MissionAttack): string {
  const [robot, obstacle] = [robotShare, obstacleShare].map((share) => `${Math.round(100 * share)}%`);
  return (
    `${runs} missions of ${plans} plans at a risk of ${percent(risk)}, with the uncertainty on its bounds: in ` +
    `${escapes}, the robot or an obstacle left its distance. The bound ${holds ? 'holds' : 'DOES NOT HOLD'}. In the ` +
    `median mission the robot used ${robot} of its distance, and an obstacle ${obstacle}.`
  );
}

function formatValidation(checks: readonly BoundCheck[]): string {
  const table = formatTable(
    ['method', 'time', 'rho_x', 'measured', 'standard error', 'ratio', 'holds'],
    checks.map(({ method, time, bound, measured, standardError, holds }) => [
      method,
      seconds(time),
      figure(bound),
      figure(measured),
      standardError.toExponential(0),
      formatNumber(bound / measured, 2),
      holds ? 'yes' : 'NO',
    ]),
  );
  return `The true and the nominal system on the same noise, under the worst uncertainty constructed:\n\n${table}`;
}

function summarize(certificate: Certificate): string {
  const { scenario, guarantee, assumptions, tuned, warnings, mission, validation, attack } = certificate;
  return [
    `${scenario}: the radius of the first plan, the clearance that it demands, and its parts`,
    formatRadii(certificate),
    formatStages(certificate),
    `With the scenario's own radius: ${tuned.guarantee}`,
    ...warnings.map((warning) => `Warning: ${warning}`),
    [`With --method certified: ${guarantee} It assumes:`, ...assumptions.map((line) => `- ${line}`)].join('\n'),
    ...(mission ? [formatMission(mission)] : []),
    ...(validation ? [formatValidation(validation)] : []),
    ...(attack ? [formatAttack(attack)] : []),
  ].join('\n\n');
}

/** A mission that nobody asked for is left out where it cannot be certified. */
function missionOf(setup: Setup, options: Options, warnings: string[]): MissionCertificate | undefined {
  const { mission, duration } = setup.scenario;
  try {
    return certifyMission(setup, { duration, ...mission, risk: options.risk ?? mission?.risk ?? DEFAULT_RISK });
  } catch (error) {
    if (!(error instanceof InputError) || (mission ?? options.risk)) throw error;
    warnings.push(`No whole mission can be certified. ${error.message}`);
    return undefined;
  }
}

async function run(name: string, options: Options): Promise<void> {
  const { runs, seed, validate } = options;
  const setup = readScenario(loadScenario(name));
  const certificate = certify(setup);
  const mission = (certificate.mission = missionOf(setup, options, certificate.warnings));
  const flights = mission
    ? (options.flights ?? Math.min(DEFAULT_FLIGHTS, Math.floor(DEFAULT_PLANS / mission.plans)))
    : 0;

  if (mission && flights > 0) {
    mission.flights = await withProgress('flights', flights, (tick) =>
      flyMissions(setup, mission, { runs: flights, seed }, tick),
    );
  }
  if (validate) {
    await withProgress('runs', validationRuns(setup, runs) + (mission ? runs : 0), (tick) => {
      certificate.validation = validateRadius(setup, options, tick);
      if (mission) certificate.attack = validateMission(setup, options, tick);
    });
  }
  printResult(options, certificate, () => summarize(certificate));
  const checks = [...(certificate.validation ?? []), certificate.attack];
  if (checks.some((check) => check?.holds === false)) process.exitCode = EXIT.unsafe;
}

export function define(command: Command): void {
  const risk = `of any contact in a whole run (default: the scenario's mission, or ${DEFAULT_RISK})`;
  const flights = `missions to fly, to bound how often a plan is not safe (default: up to ${DEFAULT_FLIGHTS})`;
  command
    .argument('<scenario>', 'a built-in scenario or a scenario file')
    .option('--risk <probability>', risk, numberBetween(1e-15, 0.999))
    .option('--flights <count>', flights, wholeNumber(0, MOST_RUNS))
    .option('--validate', 'attack rho_x and the mission bound under the worst uncertainty; exits 1 if one fails')
    .option('--runs <count>', 'simulations per check of --validate', wholeNumber(FEWEST_RUNS, MOST_RUNS), DEFAULT_RUNS)
    .addOption(seedOption())
    .action(run);
}
