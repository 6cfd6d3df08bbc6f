const BISECTIONS = 60;

/** The probabilities of at most 0, 1, 2, ... hits in `trials`. The terms are kept as logarithms, which do not underflow. */
function* cumulative(trials: number, probability: number): Generator<number> {
  let logTerm = trials * Math.log1p(-probability);
  let sum = 0;
  for (let hits = 0; hits <= trials; hits++) {
    yield (sum += Math.exp(logTerm));
    logTerm += Math.log(((trials - hits) / (hits + 1)) * (probability / (1 - probability)));
  }
}

/** The most hits that are too few for `probability`, at the level `delta`. -1 if even none would be no surprise. */
function surprisinglyFew(trials: number, probability: number, delta: number): number {
  let hits = -1;
  for (const total of cumulative(trials, probability)) {
    if (total > delta) break;
    hits++;
  }
  return hits;
}

/** Clopper and Pearson's one-sided bound on a probability, after `hits` in `trials`. It fails with probability `delta`. */
export function upperBound(hits: number, trials: number, delta: number): number {
  let [low, high] = [hits / trials, 1];
  for (let i = 0; i < BISECTIONS && hits < trials; i++) {
    const middle = (low + high) / 2;
    if (surprisinglyFew(trials, middle, delta) >= hits) high = middle;
    else low = middle;
  }
  return high;
}

/** Whether so many hits or more have a probability of at most `delta`. */
export function isSurprising(hits: number, trials: number, probability: number, delta: number): boolean {
  return trials - hits <= surprisinglyFew(trials, 1 - probability, delta);
}

/**
 * Wilks's tolerance limit. Of `count` independent scores, the one of this rank from the smallest is passed by at most
 * the share `risk` of their law, except with probability `delta`. Undefined when not even the largest will do.
 */
export function toleranceRank(count: number, risk: number, delta: number): number | undefined {
  const spare = surprisinglyFew(count, risk, delta);
  return spare < 0 ? undefined : count - spare;
}

/** The fewest scores that have a `toleranceRank`. */
export function fewestScores(risk: number, delta: number): number {
  const estimate = Math.max(1, Math.floor(Math.log(delta) / Math.log1p(-risk)));
  return toleranceRank(estimate, risk, delta) === undefined ? estimate + 1 : estimate;
}
