import { asList } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { applyInto } from '../math/products.js';
import { type VectorLike, readVector } from '../math/read.js';
import { norm } from '../math/vector.js';
import type { AdaptiveState } from '../model/design.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { type Plan, isVerified } from '../planner/request/plan.js';
import type { Obstacle, PlanRequest } from '../planner/request/request.js';
import { readRadii } from '../planner/request/settings.js';
import type { Bound, ClearanceParts } from './bound.js';
import { BREACHES, type Breach, type CertifiedClaims, NO_PROMISE, claimsOf } from './claims.js';
import { missionBound, plansOf } from './mission-bound.js';
import { Monitor, type Observation } from './monitor.js';
import { LawReader, type ObstacleLaw, type SeenObstacle, spreadOf } from './obstacle/laws.js';
import { type CertifiedLoop, type CertifierOptions, type Mission, readLoop } from './options.js';
import { periodBound } from './period-bound.js';
import { Travel } from './system/motion.js';
import { grows } from './system/uncertainty-bounds.js';
import { LEAST_SHARE, ROOM } from './tuning.js';

export interface CertifiedRadii extends ClearanceParts {
  /** rho_y, and the clearance tau that it demands. Only stage 1 is flown, so it carries the whole guarantee. */
  radius: number;
  clearance: number;
}

/** Plain data. */
export interface PlanCertificate extends CertifiedClaims {
  /** What the guarantee speaks of: the time until the next plan, or the whole mission. */
  scope: 'period' | 'mission';
  /** No assumption was seen to fail. Otherwise nothing is guaranteed, and on a mission that lasts until `reset`. */
  holds: boolean;
  /** One sentence for each assumption that was broken, and for each thing that is not covered. */
  broken: string[];
  radii: CertifiedRadii;
}

/** A request as the planner must get it, and what its certificate will rest on. */
export interface CertifiedRequest {
  readonly request: PlanRequest;
  readonly radii: CertifiedRadii;
  readonly start: Observation;
}

/** The obstacle with its mean as its only sample. */
function atMean(obstacle: Obstacle, { means }: SeenObstacle): Obstacle {
  if (!means) return { ...obstacle, noise: undefined, positionNoise: undefined };
  return { ...obstacle, path: undefined, errors: undefined, heading: undefined, samples: means };
}

/** A radius that the request asks for may widen the certified one, and never narrow it. */
function atLeast(needed: number[], asked: VectorLike | undefined, field: string): number[] {
  if (asked === undefined) return needed;
  return Array.from(readRadii(asked, field, needed.length), (entry, index) => Math.max(entry, needed[index]));
}

/**
 * Gives each plan of a loop the radius under which it is provably safe, and then its certificate. The loop must fly the
 * plan's first input for one period, and track the model's own flow from the request's state.
 */
export class Certifier {
  /** What the planner must be created with. */
  readonly planner: PlannerOptions;
  /** What is promised while no assumption fails. */
  readonly claims: CertifiedClaims;
  readonly loop: CertifiedLoop;
  readonly laws: LawReader;
  private readonly mission?: Mission;
  private readonly bound: Bound;
  private readonly travel?: Travel;
  private readonly growthTravel?: Travel;
  private readonly monitor: Monitor;
  /** Since the start. */
  private plans = 0;
  private readonly breaches = new Set<Breach>();

  constructor(options: CertifierOptions) {
    const loop = (this.loop = readLoop(options));
    const { design, bounds, inputSize } = loop;
    const { system } = design;
    const { dt } = (this.planner = loop.settings.options);
    this.mission = options.mission;
    this.claims = claimsOf(loop, this.mission);
    this.laws = new LawReader(this.planner, options.uncertainty.obstacles);
    this.bound = this.mission ? missionBound(loop, this.mission) : periodBound(loop);
    if (inputSize < Infinity) this.travel = new Travel(system, system.position, dt, inputSize);
    if (grows(bounds)) this.growthTravel = new Travel(system, bounds.growsWith, dt, inputSize);
    this.monitor = new Monitor(loop);
  }

  /** `adaptiveState` is L1's as of the step that measures `request.state`. The given request is left as it is. */
  prepare(given: PlanRequest, adaptiveState?: AdaptiveState): CertifiedRequest {
    const { settings, design } = this.loop;
    const state = readVector(given.state, 'request.state', design.system.stateCount).slice();
    const laws = this.laws.read(given.obstacles);
    const radii = this.radii(state, laws, adaptiveState);
    const spread = Math.max(0, ...laws.map((law) => spreadOf(law, this.planner.dt)));
    const room = this.planner.backoff ? 0 : radii.system + ROOM.deviations * spread;
    const obstacles = asList(given.obstacles).map((listed, index) => {
      const obstacle = this.mission ? atMean(listed, laws[index]) : listed;
      if ((obstacle.radius ?? obstacle.beta) === undefined) return obstacle;
      const needed = this.stageRadii(radii, room, obstacle.beta ?? settings.measure.beta);
      const field = obstacle.radius === undefined ? 'request.radius' : `request.obstacles[${index}].radius`;
      return { ...obstacle, radius: atLeast(needed, obstacle.radius ?? given.radius, field) };
    });
    const radius = atLeast(this.stageRadii(radii, room, settings.measure.beta), given.radius, 'request.radius');
    const start = { state, adaptiveState, nominalSize: this.nominalSize(state), obstacles: laws };
    return { request: { ...given, obstacles, radius }, radii, start };
  }

  /** For a plan from `state`, among obstacles of these laws. */
  radii(state: Float64Array, obstacles: readonly ObstacleLaw[], adaptiveState?: AdaptiveState): CertifiedRadii {
    const { measure, clearancePerRadius } = this.loop.settings;
    const speed = Math.max(0, ...obstacles.map((law) => law.speed));
    const parts = {
      ...this.bound.parts({ adaptiveState, nominalSize: this.nominalSize(state), obstacles }),
      travel: this.travel ? this.travel.from(state) + speed * this.planner.dt : 0,
    };
    const radius = this.radiusFor(parts, measure.beta);
    return { radius, clearance: radius * clearancePerRadius, ...parts };
  }

  /** Call it once for each plan. `seen` is what the loop knows to be wrong: always, or since the plan before. */
  certify(
    prepared: CertifiedRequest,
    plan: Pick<Plan, 'status' | 'states'>,
    seen: Iterable<Breach> = [],
  ): PlanCertificate {
    const { breaches, mission, claims } = this;
    if (!mission) breaches.clear();
    const observed = this.monitor.observe(prepared.start, plan.states[1]);
    for (const breach of [...seen, ...this.uncovered(prepared.request), ...observed]) breaches.add(breach);
    if (!isVerified(plan)) breaches.add('unverified');
    if (mission && ++this.plans > plansOf(mission, this.planner.dt)) breaches.add('expired');
    const holds = breaches.size === 0;
    return {
      scope: mission ? 'mission' : 'period',
      holds,
      guarantee: holds ? claims.guarantee : NO_PROMISE,
      assumptions: [...claims.assumptions],
      broken: [...breaches].map((breach) => BREACHES[breach]),
      radii: prepared.radii,
    };
  }

  /** Starts a new run. */
  reset(): void {
    this.plans = 0;
    this.monitor.reset();
    this.breaches.clear();
  }

  /** The largest |S x| of the tracked state until the next plan. Constant bounds do not need it. */
  nominalSize(state: Float64Array): number {
    if (!this.growthTravel) return 0;
    const { growsWith } = this.loop.bounds;
    const mapped = new Float64Array(growsWith.shape[0]);
    applyInto(growsWith, state, mapped);
    return norm(mapped) + this.growthTravel.from(state);
  }

  private radiusFor({ system, obstacle, wander, travel }: ClearanceParts, beta: number, extra: number = 0): number {
    const { clearancePerRadius, measure, radii } = this.loop.settings;
    // `travel` is certain, so it only widens the obstacle.
    const clearance = (system + obstacle + wander) * this.bound.weight(beta) + travel + extra;
    const needed = (clearance / clearancePerRadius) * (beta / measure.beta) ** (1 / measure.exponent);
    // A bound that has overflowed becomes the largest radius, and the plan then says that it cannot be met.
    return needed <= LIMITS.magnitude ? Math.max(needed, LEAST_SHARE * radii[0]) : LIMITS.magnitude;
  }

  private stageRadii(parts: ClearanceParts, room: number, beta: number): number[] {
    return Array.from({ length: this.planner.horizon }, (_, index) =>
      this.radiusFor(parts, beta, room * Math.min(index, ROOM.stages)),
    );
  }

  private uncovered({ map, disturbance }: PlanRequest): Breach[] {
    const breaches: Breach[] = [];
    if (this.planner.footprint) breaches.push('footprint');
    if (map) breaches.push('map');
    if (readVector(disturbance ?? 0, 'request.disturbance').some(Boolean)) breaches.push('disturbance');
    return breaches;
  }
}
