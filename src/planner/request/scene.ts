import { InputError } from '../../input/errors.js';
import { checkKeys } from '../../input/schema.js';
import type { Matrix } from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import { readMatrix, readVector, readVectorInto } from '../../math/read.js';
import { copyRun } from '../../math/vector.js';
import { faultAt } from '../../model/system.js';
import type { Path } from './layout.js';
import type { LinearLimit } from './limit.js';
import type { ObstacleCloud } from './obstacle-cloud.js';
import { ObstacleReader } from './obstacles.js';
import { Draws } from './random-draws.js';
import { type PlanRequest, requestSchema } from './request.js';
import { type Settings, readRadii } from './settings.js';
import { type Steer, TargetReader } from './target.js';
import { type ExtraCost, readExtraCosts, readUserRows } from './user-terms.js';

/** A file holds a map in a form of its own. */
const REQUEST_KEYS = [...Object.keys(requestSchema.shape), 'map'];
const NONE: readonly never[] = [];

/** One request, checked and copied into buffers that the next request overwrites. */
export class Scene {
  readonly state: Float64Array;
  readonly pose: Float64Array;
  /** The reference's states and inputs, and the position at which it ends. */
  readonly target: Path;
  readonly destination: Float64Array;
  readonly clouds: readonly ObstacleCloud[];
  readonly draws: Draws;
  /** At stages 1 to K. */
  radii: Float64Array;
  guess?: Matrix;
  previousInput?: Float64Array;
  rows: readonly LinearLimit[] = NONE;
  extraCosts: readonly ExtraCost[] = NONE;
  private readonly obstacles: ObstacleReader;
  private readonly targets: TargetReader;
  private readonly lastTarget: Float64Array;

  constructor(readonly settings: Settings) {
    const { layout } = settings;
    this.state = new Float64Array(layout.stateCount);
    this.pose = new Float64Array(layout.poseSize);
    this.target = layout.newPath();
    this.lastTarget = this.target.subarray(layout.state(layout.horizon), layout.position(layout.horizon));
    this.destination = new Float64Array(layout.dimension);
    this.draws = new Draws(settings);
    this.obstacles = new ObstacleReader(settings, this.draws);
    this.targets = new TargetReader(settings);
    this.clouds = this.obstacles.clouds;
    this.radii = settings.radii;
  }

  /** The clearance that the planner's own radius demands at the first stage: a length of the problem's own. */
  get unitLength(): number {
    return this.settings.clearancePerRadius * this.radii[0];
  }

  /** The first half of a request: all that the robot's own spread depends on. */
  readRobot(request: PlanRequest): void {
    const { layout, dynamics, pose } = this.settings;
    const { horizon, stateCount, inputCount } = layout;
    checkKeys(request, 'request', REQUEST_KEYS);
    const { guess, previousInput, disturbance } = request;
    readVectorInto(request.state, 'request.state', stateCount, this.state);
    applyInto(pose, this.state, this.pose);
    dynamics.setParameters(request.parameters, 'request.parameters');
    if (disturbance === undefined) for (let i = 0; i < stateCount; i++) dynamics.disturbance[i] = 0;
    else readVectorInto(disturbance, 'request.disturbance', stateCount, dynamics.disturbance);
    this.guess = guess === undefined ? guess : readMatrix(guess, 'request.guess', horizon, inputCount);
    this.previousInput =
      previousInput === undefined ? undefined : readVector(previousInput, 'request.previousInput', inputCount);
  }

  /** Refuses a state at which the model is undefined, under an input that is within its limits. */
  checkModel(input: Float64Array): void {
    const fault = faultAt(this.settings.dynamics, this.state, input);
    if (!fault) return;
    const expected = `a state at which planner.system is defined for [${input.join(', ')}], the least input allowed`;
    throw new InputError('request.state', fault, expected);
  }

  /** The second half. */
  readTask(request: PlanRequest, steer?: Steer): void {
    const { layout, radii, dynamics } = this.settings;
    const { radius, rows, costTerms } = request;
    this.radii = radius === undefined ? radii : readRadii(radius, 'request.radius', layout.horizon);
    this.readObstacles(request.obstacles, request.map);
    this.rows = rows === undefined ? NONE : readUserRows(rows, layout);
    this.extraCosts = costTerms === undefined ? NONE : readExtraCosts(costTerms, layout);
    this.targets.read(request.reference, this.state, this.target, steer);
    applyInto(dynamics.position, this.lastTarget, this.destination);
  }

  readObstacles(obstacles: PlanRequest['obstacles'], map?: PlanRequest['map']): void {
    this.obstacles.read(obstacles, map, this.radii);
  }

  /** Writes the measured state and pose as a path's first. */
  begin(path: Path): Path {
    copyRun(path, 0, this.state, 0, this.state.length);
    copyRun(path, this.state.length, this.pose, 0, this.pose.length);
    return path;
  }
}
