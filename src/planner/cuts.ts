import type { Tail } from '../risk/tail.js';
import type { Contact, Encoder } from './contact.js';
import { ACTIVE_GUESS, type Program } from './program.js';

/** Two cuts whose values differ by less than this share are the same one. */
const SAME_CUT = 1e-12;
/** A cut with less than this share of the threshold to spare at its anchor is likely to be active. */
const TIGHT = 0.01;
/** With more than this share to spare, it is unlikely to be. */
const SLACK = 0.05;

/** A cut takes this many entries of `chosen`: its value at the anchor, and its slope. */
function widthOf(contact: Contact): number {
  return 1 + contact.minorant.dimension;
}

/** Writes a tail's cut just past the chosen ones, with `edge` as its last sample. */
function draft(contact: Contact, tail: Tail, edge: number): void {
  const { chosen, chosenLength: at } = contact;
  const { offsets, slopes, dimension } = contact.minorant;
  for (let i = 0; i <= dimension; i++) chosen[at + i] = 0;
  for (let rank = 0; rank < tail.size; rank++) {
    const sample = rank === 0 ? edge : tail.samples[rank];
    const weight = tail.weight(rank);
    chosen[at] += weight * offsets[sample];
    for (let i = 0; i < dimension; i++) chosen[at + 1 + i] += weight * slopes[sample * dimension + i];
  }
}

function valueAt({ chosen, minorant, position }: Contact, at: number, path: Float64Array): number {
  let value = chosen[at];
  for (let i = 0; i < minorant.dimension; i++) value += chosen[at + 1 + i] * (path[position + i] - minorant.anchor[i]);
  return value;
}

/** Whether the draft repeats a chosen cut, as it does when samples are identical. */
function isRepeat(contact: Contact): boolean {
  const { chosen, chosenLength } = contact;
  const width = widthOf(contact);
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
  open(contact: Contact): void {
    const { tail, runnerUp, threshold } = contact.minorant;
    draft(contact, tail, tail.samples[0]);
    contact.chosenLength += widthOf(contact);
    if (contact.chosen[0] > SLACK * threshold) return;
    draft(contact, tail, runnerUp);
    if (!isRepeat(contact)) contact.chosenLength += widthOf(contact);
  },

  extend(contact: Contact, tail: Tail, path: Float64Array): boolean {
    draft(contact, tail, tail.samples[0]);
    const value = valueAt(contact, contact.chosenLength, path);
    const rounding = SAME_CUT * (Math.abs(value) + Math.abs(contact.chosen[contact.chosenLength]));
    for (let at = 0; at < contact.chosenLength; at += widthOf(contact)) {
      if (!(valueAt(contact, at, path) > value + rounding)) return false;
    }
    contact.chosenLength += widthOf(contact);
    return true;
  },

  write(contact: Contact, { rows }: Program): void {
    const { chosen, position, slack, firstRow, rowCount } = contact;
    const { anchor, dimension, threshold } = contact.minorant;
    contact.firstRow = rows.count;
    for (let at = 0, cut = 0; at < contact.chosenLength; at += widthOf(contact), cut++) {
      let lower = contact.room - chosen[at];
      for (let i = 0; i < dimension; i++) {
        rows.term(position + i, chosen[at + 1 + i]);
        lower += chosen[at + 1 + i] * anchor[i];
      }
      if (slack >= 0) rows.term(slack, 1);
      const isTight = rowCount === 0 && chosen[at] < TIGHT * threshold;
      rows.end(lower, Infinity, cut < rowCount ? rows.lastDuals[firstRow + cut] : isTight ? -ACTIVE_GUESS : 0);
    }
    contact.rowCount = rows.count - contact.firstRow;
  },
};
