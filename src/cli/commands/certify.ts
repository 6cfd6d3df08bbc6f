import type { Command } from 'commander';
import { loadScenario } from '../../io/scenario.js';
import { type BoundCheck, type Certificate, certify, validate } from '../../studies/certify/certificate.js';
import { readScenario } from '../../sim/setup.js';
import { formatNumber } from '../format.js';
import { seedOption, wholeNumber } from '../options.js';
import { EXIT, printResult } from '../output.js';
import { formatTable } from '../table.js';

const DEFAULT_RUNS = 500;
/** With fewer, the standard error is itself too uncertain to judge by. */
const FEWEST_RUNS = 40;

export const examples = ['drp certify figure-eight', 'drp certify figure-eight --validate'];

/** Lengths come in any unit, so they get significant digits and not decimals. */
function figure(value: number): string {
  return Number.isFinite(value) ? value.toPrecision(3) : 'unbounded';
}

function seconds(time: number): number {
  return Number(time.toPrecision(6));
}

/** Stages 1, 2, 5, 10, 20, 50 and so on, and the last. */
function formatStages({ stages }: Certificate): string {
  const shown = stages.filter(({ stage }) => /^[125]0*$/.test(String(stage)) || stage === stages.length);
  return formatTable(
    ['stage', 'time', 'rho_x', 'without L1', 'rho_z', 'certified radius', 'clearance', 'tuned radius', 'clearance'],
    shown.map((row) => [
      row.stage,
      seconds(row.time),
      ...[row.systemRadius, row.systemRadiusWithoutL1, row.obstacleRadius].map(figure),
      ...[row.certifiedRadius, row.certifiedClearance, row.tunedRadius, row.tunedClearance].map(figure),
    ]),
    0,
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
  const { scenario, motion, guarantee, assumptions, tuned, validation } = certificate;
  return [
    `${scenario}: the radii of the first plan, and the clearance that each demands`,
    formatStages(certificate),
    `Motion between plans: ${figure(motion.travel)} certain, ${figure(motion.wander)} random.`,
    [`With --method certified: ${guarantee} It assumes:`, ...assumptions.map((line) => `- ${line}`)].join('\n'),
    `With the scenario's own radius: ${tuned.guarantee}`,
    ...(validation ? [formatValidation(validation)] : []),
  ].join('\n\n');
}

export function define(command: Command): void {
  command
    .argument('<scenario>', 'a built-in scenario or a scenario file')
    .option('--validate', 'check rho_x by simulation under the worst uncertainty; exits 1 if it is passed')
    .option('--runs <count>', 'simulations per check of --validate', wholeNumber(FEWEST_RUNS, 1_000_000), DEFAULT_RUNS)
    .addOption(seedOption())
    .action((name: string, options: { json?: boolean; validate?: boolean; runs: number; seed: number }) => {
      const setup = readScenario(loadScenario(name));
      const certificate = certify(setup);
      if (options.validate) certificate.validation = validate(setup, options.runs, options.seed);
      printResult(options, certificate, () => summarize(certificate));
      if (certificate.validation?.some(({ holds }) => !holds)) process.exitCode = EXIT.unsafe;
    });
}
