import { mean, sum, wilsonInterval } from '../../math/statistics.js';
import type { Method } from '../../sim/result.js';
import { AUTHORITIES, type Authority, type ExperimentResult, type ExperimentRow } from './result.js';

export type Total = Pick<
  ExperimentRow,
  'runs' | 'failures' | 'collided' | 'diverged' | 'failureLow' | 'failureHigh' | 'allCostRatio' | 'inputRms'
>;

/** Rows of several scenarios as one: counts are added, and the rest is averaged. */
export function totalOf(rows: readonly ExperimentRow[]): Total {
  const added = (key: 'runs' | 'failures' | 'collided' | 'diverged'): number => sum(rows.map((row) => row[key]));
  const averaged = (key: 'allCostRatio' | 'inputRms'): number | null =>
    rows.some((row) => row[key] === null) ? null : mean(rows.map((row) => row[key] as number));
  const { low, high } = wilsonInterval(added('failures'), added('runs'));
  return {
    runs: added('runs'),
    failures: added('failures'),
    collided: added('collided'),
    diverged: added('diverged'),
    failureLow: low,
    failureHigh: high,
    allCostRatio: averaged('allCostRatio'),
    inputRms: averaged('inputRms'),
  };
}

/** The comparison over all scenarios, by authority and then by method. */
export function comparisonTotals({
  comparisons,
}: ExperimentResult): (Total & { authority: Authority; method: Method })[] {
  return AUTHORITIES.flatMap((authority) => {
    const rows = comparisons.filter((row) => row.authority === authority);
    const methods = [...new Set(rows.map(({ method }) => method))];
    return methods.map((method) => ({ authority, method, ...totalOf(rows.filter((row) => row.method === method)) }));
  });
}
