import type { Tail } from '../../risk/tail.js';
import type { StageConstraint, Encoder } from './encoder.js';
import { type Program, freeVariable } from '../problem/program.js';
import { SPARE_SAMPLES, VARIABLE_UNIT } from './tuning.js';

function choose(constraint: StageConstraint, tail: Tail): boolean {
  const { chosen, chosenLength } = constraint;
  const known = new Set(chosen.slice(0, chosenLength));
  for (const sample of tail.samples.slice(0, tail.size).sort()) {
    if (!known.has(sample)) chosen[constraint.chosenLength++] = sample;
  }
  return constraint.chosenLength > chosenLength;
}

/**
 * Writes v_s >= -g_s - eta, v_s >= 0 and eta + sum(v_s) / (beta N) <= 0, for the chosen samples' functions g_s.
 * The columns from `position` on hold the position less `origin`.
 */
function writeEpigraph(
  constraint: StageConstraint,
  program: Program,
  unit: number,
  position: number,
  origin: ArrayLike<number>,
): void {
  const { rows, names } = program;
  const { offsets, slopes, anchor, dimension, tail } = constraint.minorant;
  const place = names && `${constraint.obstacle}_${constraint.stage}`;
  const eta = program.add(freeVariable(unit));
  const excess = { ...freeVariable(unit), isPositive: true };
  if (names) names.columns[eta] = `eta_${place}`;
  for (let i = 0; i < constraint.chosenLength; i++) {
    const sample = constraint.chosen[i];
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
  if (constraint.slack >= 0) rows.term(constraint.slack, 1);
  rows.term(eta, -1);
  for (let i = 1; i <= constraint.chosenLength; i++) rows.term(eta + i, -Math.min(1, tail.weight(1)));
  constraint.firstRow = rows.end(constraint.room, Infinity);
  constraint.rowCount = 1;
  if (names) names.rows[constraint.firstRow] = `risk_${place}`;
}

/** Variables of its own for the position keep the samples' rows sparse. */
function write(constraint: StageConstraint, program: Program, positionUnit: number): void {
  const { anchor } = constraint.minorant;
  const unit = VARIABLE_UNIT * positionUnit;
  const position = program.pathSize + program.variables.length;
  anchor.forEach((coordinate, axis) => {
    const offset = program.add(freeVariable(unit));
    program.rows
      .term(constraint.position + axis, 1)
      .term(offset, -1)
      .end(coordinate, coordinate);
  });
  writeEpigraph(constraint, program, unit, position, anchor);
}

/** Only the stages near an obstacle and the samples near the tail get variables, until the solution needs more. */
export const screenedEpigraph: Encoder = {
  takesAll: false,
  open: (constraint) =>
    choose(constraint, constraint.minorant.selectTail(constraint.minorant.anchor, 0, SPARE_SAMPLES)),
  extend: choose,
  write,
};

export const wholeEpigraph: Encoder = {
  takesAll: true,
  open: (constraint) => choose(constraint, constraint.minorant.selectTail(constraint.minorant.anchor, 0, Infinity)),
  extend: () => false,
  write,
};

/** Every sample, on the positions themselves: the form for someone else's model. */
export function directEpigraph(takesAll: boolean): Encoder {
  return {
    ...wholeEpigraph,
    takesAll,
    write: (constraint, program, unit) => {
      const origin = new Float64Array(constraint.minorant.dimension);
      writeEpigraph(constraint, program, unit, constraint.position, origin);
    },
  };
}
