import { InputError, describe } from '../../input/errors.js';
import { checkKeys } from '../../input/schema.js';
import { pseudoInverse } from '../../math/decompose.js';
import { type Matrix, rowOf } from '../../math/matrix.js';
import { readMatrix, readRowsInto, readVector, readVectorInto } from '../../math/read.js';
import { dot } from '../../math/vector.js';
import type { Cloud } from '../../risk/cloud.js';
import { Draws } from './random-draws.js';
import type { Path } from './layout.js';
import type { LinearLimit } from './limit.js';
import { ObstacleReader } from './obstacles.js';
import { type PlanRequest, type Reference, referenceSchema, requestSchema } from './request.js';
import { type Settings, readRadii } from './settings.js';
import { type ExtraCost, readExtraCosts, readUserRows } from './user-terms.js';

const REQUEST_KEYS = Object.keys(requestSchema.shape);
const REFERENCE_KEYS = Object.keys(referenceSchema.shape);
const NONE: readonly never[] = [];

/** One request, checked and copied into buffers that the next request overwrites. */
export class Scene {
  readonly state: Float64Array;
  /** The reference's states and inputs. */
  readonly target: Path;
  readonly clouds: readonly Cloud[];
  readonly draws: Draws;
  /** At stages 1 to K. */
  radii: Float64Array;
  guess?: Matrix;
  previousInput?: Float64Array;
  rows: readonly LinearLimit[] = NONE;
  extraCosts: readonly ExtraCost[] = NONE;
  private readonly obstacles: ObstacleReader;
  private readonly stateOfPosition: Matrix;

  constructor(readonly settings: Settings) {
    this.state = new Float64Array(settings.layout.stateCount);
    this.target = settings.layout.newPath();
    this.draws = new Draws(settings);
    this.obstacles = new ObstacleReader(settings, this.draws);
    this.clouds = this.obstacles.clouds;
    this.radii = settings.radii;
    this.stateOfPosition = pseudoInverse(settings.system.position);
  }

  /** The clearance that the risk constraint demands at a stage. */
  threshold(stage: number): number {
    return this.settings.clearancePerRadius * this.radii[stage - 1];
  }

  read(request: PlanRequest): void {
    const { layout, radii } = this.settings;
    checkKeys(request, 'request', REQUEST_KEYS);
    const { guess, previousInput, radius, rows, costTerms } = request;
    readVectorInto(request.state, 'request.state', layout.stateCount, this.state);
    this.readReference(request.reference);
    this.readObstacles(request.obstacles);
    this.radii = radius === undefined ? radii : readRadii(radius, 'request.radius', layout.horizon);
    this.guess = guess === undefined ? guess : readMatrix(guess, 'request.guess', layout.horizon, layout.inputCount);
    this.previousInput =
      previousInput === undefined ? undefined : readVector(previousInput, 'request.previousInput', layout.inputCount);
    this.rows = rows === undefined ? NONE : readUserRows(rows, layout);
    this.extraCosts = costTerms === undefined ? NONE : readExtraCosts(costTerms, layout);
  }

  readObstacles(obstacles: PlanRequest['obstacles']): void {
    this.obstacles.read(obstacles);
  }

  private readReference(reference: Reference): void {
    const { target } = this;
    const { layout } = this.settings;
    const { horizon, stateCount, inputCount, stride } = layout;
    checkKeys(reference, 'request.reference', REFERENCE_KEYS);
    const { states, inputs, goal } = reference;
    if ((states === undefined) === (goal === undefined)) {
      const found = goal === undefined ? 'neither states nor a goal' : 'both states and a goal';
      throw new InputError('request.reference', found, 'one of them');
    }
    target.fill(0);
    if (goal === undefined) {
      readRowsInto(states, 'request.reference.states', horizon + 1, stateCount, target, 0, stride);
    } else {
      const state = this.goalState(goal);
      for (let stage = 0; stage <= horizon; stage++) target.set(state, layout.state(stage));
    }
    if (inputs === undefined) return;
    readRowsInto(inputs, 'request.reference.inputs', horizon, inputCount, target, layout.input(0), stride);
  }

  /** A position stands for the smallest state that is there. */
  private goalState(given: unknown): Float64Array {
    const { stateCount, dimension } = this.settings.layout;
    const field = 'request.reference.goal';
    const goal = readVector(given, field);
    if (goal.length === dimension) return this.state.map((_, i) => dot(rowOf(this.stateOfPosition, i), goal));
    if (goal.length === stateCount) return goal;
    throw new InputError(field, describe(goal), `a position of ${dimension} or a state of ${stateCount}`);
  }
}
