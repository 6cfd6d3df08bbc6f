import type { Tail } from '../risk/tail.js';
import type { Contact, Encoder } from './contact.js';
import { type Program, freeVariable } from './program.js';

/** Samples just past the tail that get variables at once, as they are the next to enter it. */
const SPARE_SAMPLES = 1;
/** The unit of a contact's variables, as a share of the position's. First-order solvers converge fastest near it. */
const VARIABLE_UNIT = 0.15;

function choose(contact: Contact, tail: Tail): boolean {
  const { chosen, chosenLength } = contact;
  const known = new Set(chosen.slice(0, chosenLength));
  for (const sample of tail.samples.slice(0, tail.size).sort()) {
    if (!known.has(sample)) chosen[contact.chosenLength++] = sample;
  }
  return contact.chosenLength > chosenLength;
}

/**
 * Writes v_s >= -g_s - eta, v_s >= 0 and eta + sum(v_s) / (beta N) <= 0, for the chosen samples' functions g_s.
 * The columns from `position` on hold the position less `origin`.
 */
function writeEpigraph(
  contact: Contact,
  program: Program,
  unit: number,
  position: number,
  origin: ArrayLike<number>,
): void {
  const { rows, names } = program;
  const { offsets, slopes, anchor, dimension, tail } = contact.minorant;
  const place = names && `${contact.obstacle}_${contact.stage}`;
  const eta = program.add(freeVariable(unit));
  const excess = { ...freeVariable(unit), isPositive: true };
  if (names) names.columns[eta] = `eta_${place}`;
  for (let i = 0; i < contact.chosenLength; i++) {
    const sample = contact.chosen[i];
    let lower = -offsets[sample];
    for (let axis = 0; axis < dimension; axis++) {
      const slope = slopes[sample * dimension + axis];
      if (slope !== 0) rows.term(position + axis, slope);
      lower += slope * (anchor[axis] - origin[axis]);
    }
    const column = program.add(excess);
    const row = rows.term(eta, 1).term(column, 1).end(lower, Infinity);
    if (names) [names.columns[column], names.rows[row]] = [`v_${place}_${sample}`, `sample_${place}_${sample}`];
  }
  if (contact.slack >= 0) rows.term(contact.slack, 1);
  rows.term(eta, -1);
  for (let i = 1; i <= contact.chosenLength; i++) rows.term(eta + i, -Math.min(1, tail.weight(1)));
  contact.firstRow = rows.end(contact.room, Infinity);
  contact.rowCount = 1;
  if (names) names.rows[contact.firstRow] = `risk_${place}`;
}

/** Variables of its own for the position keep the samples' rows sparse. */
function write(contact: Contact, program: Program, positionUnit: number): void {
  const { anchor } = contact.minorant;
  const unit = VARIABLE_UNIT * positionUnit;
  const position = program.pathSize + program.variables.length;
  anchor.forEach((coordinate, axis) => {
    const offset = program.add(freeVariable(unit));
    program.rows
      .term(contact.position + axis, 1)
      .term(offset, -1)
      .end(coordinate, coordinate);
  });
  writeEpigraph(contact, program, unit, position, anchor);
}

/** Only the stages near an obstacle and the samples near the tail get variables, until the solution needs more. */
export const screenedEpigraph: Encoder = {
  takesAll: false,
  open: (contact) => choose(contact, contact.minorant.selectTail(contact.minorant.anchor, 0, SPARE_SAMPLES)),
  extend: choose,
  write,
};

export const wholeEpigraph: Encoder = {
  takesAll: true,
  open: (contact) => choose(contact, contact.minorant.selectTail(contact.minorant.anchor, 0, Infinity)),
  extend: () => false,
  write,
};

/** Every sample, on the positions themselves: the form for someone else's model. */
export function directEpigraph(takesAll: boolean): Encoder {
  return {
    ...wholeEpigraph,
    takesAll,
    write: (contact, program, unit) => {
      const origin = new Float64Array(contact.minorant.dimension);
      writeEpigraph(contact, program, unit, contact.position, origin);
    },
  };
}
