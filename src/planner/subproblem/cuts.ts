import type { Tail } from '../../risk/tail.js';
import type { StageConstraint, Encoder } from './encoder.js';
import { ACTIVE_GUESS, type Program } from '../problem/program.js';
import { SLACK_CUT, TIGHT_CUT } from './tuning.js';

/** Two cuts whose values differ by less than this share are the same one. */
const SAME_CUT = 1e-12;

/** A cut takes this many entries of `chosen`: its value at the anchor, and its slope. */
function widthOf(constraint: StageConstraint): number {
  return 1 + constraint.minorant.dimension;
}

/** Writes a tail's cut just past the chosen ones, with `edge` as its last sample. */
function draft(constraint: StageConstraint, tail: Tail, edge: number): void {
  const { chosen, chosenLength: at } = constraint;
  const { offsets, slopes, dimension } = constraint.minorant;
  for (let i = 0; i <= dimension; i++) chosen[at + i] = 0;
  for (let rank = 0; rank < tail.size; rank++) {
    const sample = rank === 0 ? edge : tail.samples[rank];
    const weight = tail.weight(rank);
    chosen[at] += weight * offsets[sample];
    for (let i = 0; i < dimension; i++) chosen[at + 1 + i] += weight * slopes[sample * dimension + i];
  }
}

function valueAt({ chosen, minorant, position }: StageConstraint, at: number, path: Float64Array): number {
  let value = chosen[at];
  for (let i = 0; i < minorant.dimension; i++) value += chosen[at + 1 + i] * (path[position + i] - minorant.anchor[i]);
  return value;
}

/** Whether the draft repeats a chosen cut, as it does when samples are identical. */
function isRepeat(constraint: StageConstraint): boolean {
  const { chosen, chosenLength } = constraint;
  const width = widthOf(constraint);
  for (let at = 0; at < chosenLength; at += width) {
    let same = 0;
    while (same < width && chosen[at + same] === chosen[chosenLength + same]) same++;
    if (same === width) return true;
  }
  return false;
}

/** The tail mean is the least of the means of all tails, so each tail is one row on the stage's position. */
export const cuts: Encoder = {
  takesAll: false,

  /** An optimum often lies where two samples tie for the edge, so the runner-up gets a row at once. */
  open(constraint: StageConstraint): void {
    const { tail, runnerUp, threshold } = constraint.minorant;
    draft(constraint, tail, tail.samples[0]);
    constraint.chosenLength += widthOf(constraint);
    if (constraint.chosen[0] > SLACK_CUT * threshold) return;
    draft(constraint, tail, runnerUp);
    if (!isRepeat(constraint)) constraint.chosenLength += widthOf(constraint);
  },

  extend(constraint: StageConstraint, tail: Tail, path: Float64Array): boolean {
    draft(constraint, tail, tail.samples[0]);
    const value = valueAt(constraint, constraint.chosenLength, path);
    const rounding = SAME_CUT * (Math.abs(value) + Math.abs(constraint.chosen[constraint.chosenLength]));
    for (let at = 0; at < constraint.chosenLength; at += widthOf(constraint)) {
      if (!(valueAt(constraint, at, path) > value + rounding)) return false;
    }
    constraint.chosenLength += widthOf(constraint);
    return true;
  },

  write(constraint: StageConstraint, { rows }: Program): void {
    const { chosen, position, slack, firstRow, rowCount } = constraint;
    const { anchor, dimension, threshold } = constraint.minorant;
    constraint.firstRow = rows.count;
    for (let at = 0, cut = 0; at < constraint.chosenLength; at += widthOf(constraint), cut++) {
      let lower = constraint.room - chosen[at];
      for (let i = 0; i < dimension; i++) {
        rows.term(position + i, chosen[at + 1 + i]);
        lower += chosen[at + 1 + i] * anchor[i];
      }
      if (slack >= 0) rows.term(slack, 1);
      const isTight = rowCount === 0 && chosen[at] < TIGHT_CUT * threshold;
      rows.end(lower, Infinity, cut < rowCount ? rows.lastDuals[firstRow + cut] : isTight ? -ACTIVE_GUESS : 0);
    }
    constraint.rowCount = rows.count - constraint.firstRow;
  },
};
