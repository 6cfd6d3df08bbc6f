import type { Method } from '../../sim/result.js';

/** Mean tracking cost over the runs that succeeded, and failures in 100 runs. */
type PaperRow = readonly [cost: number, failures: number];

/** From the table of results in Hakobyan et al., "Distributionally Robust Planning with L1 Adaptive Control". */
const PAPER_TABLE = new Map<string, Partial<Record<Method, PaperRow>> & { nominal: PaperRow }>([
  ['figure-eight', { nominal: [7554.79, 0], baseline: [12102, 24], l1: [8198.77, 0] }],
  ['circle', { nominal: [1883.42, 0], baseline: [3.68e5, 86], l1: [2019.25, 0] }],
  ['lissajous', { nominal: [566.76, 0], baseline: [3090.88, 8], l1: [681.49, 0] }],
  ['spiral', { nominal: [5657.09, 2], baseline: [4248.69, 44], l1: [6236.01, 1] }],
]);

export interface PaperResult {
  /** Over the nominal method's cost. */
  costRatio: number;
  failurePercent: number;
}

export function paperResult(scenario: string, method: Method): PaperResult | undefined {
  const rows = PAPER_TABLE.get(scenario);
  const row = rows?.[method];
  return row && { costRatio: row[0] / rows.nominal[0], failurePercent: row[1] };
}
