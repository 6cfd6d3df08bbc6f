import { Minorant } from '../../risk/minorant.js';
import type { Tail } from '../../risk/tail.js';
import type { Program } from '../problem/program.js';

/** One obstacle at one stage, while its constraint is in the subproblem. */
export class StageConstraint {
  obstacle = 0;
  stage = 0;
  /** The next constraint on the same obstacle and stage, for a shape that needs several. */
  sibling: StageConstraint | undefined = undefined;
  /** The pose's first entry in a path. */
  position = 0;
  readonly minorant: Minorant;
  /** What the encoder has chosen to write, as a flat list of its own, and how much of the list is in use. */
  readonly chosen: number[] = [];
  chosenLength = 0;
  /** The metres by which the minorant must stay above zero: in this solve, and in one where nothing gives way. */
  room = 0;
  hardRoom = 0;
  /** The column of the variable by which the constraint may give way, or -1. */
  slack = -1;
  /** The program's rows that are in metres of clearance. */
  firstRow = 0;
  rowCount = 0;
  /** Cost per metre of clearance, at the last solve. */
  multiplier = 0;

  constructor(dimension: number) {
    this.minorant = new Minorant(dimension);
  }
}

/** A way to put a constraint's convex constraint into a program. */
export interface Encoder {
  /** True if every obstacle and stage is written, near or not. */
  readonly takesAll: boolean;
  /** Makes the first choice, at the anchor. */
  open(constraint: StageConstraint): void;
  /** Extends the choice by a tail that the last solution violates. False if that adds nothing. */
  extend(constraint: StageConstraint, tail: Tail, path: Float64Array): boolean;
  /** `unit` is the metres that a unit of correction moves the position. */
  write(constraint: StageConstraint, program: Program, unit: number): void;
}
