import { InputError, describe, isList } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { wrapAngle } from '../../math/angle.js';
import { applyInto } from '../../math/products.js';
import { checkCount, readMatrix, readVector } from '../../math/read.js';
import { copyRun } from '../../math/vector.js';
import { liftPositions } from '../../model/lift/lift.js';
import type { FreeSpace } from '../../route/free-space.js';
import { type Errand, Router } from '../../route/router.js';
import { Timing, Traveller } from '../../route/timing.js';
import type { Path } from '../request/layout.js';
import type { Plan } from '../request/plan.js';
import type { Reference } from '../request/request.js';
import type { Scene } from '../request/scene.js';
import type { Settings } from '../request/settings.js';
import { Gauge } from './gauge.js';
import { Surroundings } from './surroundings.js';
import { SUBSTEPS, TURN_AHEAD } from './tuning.js';
import { type Vehicle, readVehicle } from './vehicle.js';

const FIELD = 'request.reference';

/** Turns a goal and a speed into the states and inputs to track, along a route that it keeps from call to call. */
export class Guidance {
  private readonly vehicle: Vehicle;
  private readonly gauge: Gauge;
  private readonly surroundings?: Surroundings;
  private readonly router: Router;
  private hasSteered = false;
  private timing?: Timing;
  private readonly traveller = new Traveller();
  private readonly rates: Float64Array;
  private readonly noInput: Float64Array;
  private readonly position: Float64Array;
  private readonly velocity: Float64Array;
  /** Per stage of the reference. */
  private readonly lengths: Float64Array;
  private readonly positions: Float64Array;
  private readonly facings: Float64Array;
  private readonly states: Float64Array;
  private readonly inputs: Float64Array;

  constructor(private readonly settings: Settings) {
    const { horizon, stateCount: n, inputCount: m, dimension: d } = settings.layout;
    const { fences, hull } = (this.vehicle = readVehicle(settings));
    this.gauge = new Gauge(settings, this.vehicle);
    if (d === 2) this.surroundings = new Surroundings(settings, fences, hull);
    this.router = new Router(settings.options.dt);
    const buffer = (length: number): Float64Array => new Float64Array(length);
    [this.rates, this.noInput, this.position, this.velocity] = [n, m, d, d].map(buffer);
    [this.lengths, this.facings, this.positions, this.states] = [1, 1, d, n].map((each) =>
      buffer(each * (horizon + 1)),
    );
    this.inputs = buffer(horizon * m);
  }

  /** Writes the scene's target. `input` is the one being applied, if that is known. */
  steer(reference: Reference, { state, clouds, target }: Scene, input: Float64Array | undefined): void {
    const { dynamics, options } = this.settings;
    const { rates, position, velocity, router } = this;
    const { heading } = this.vehicle;
    const { goals, goalState, speed } = this.read(reference);
    applyInto(dynamics.position, state, position);
    dynamics.rates(0, state, input ?? this.noInput, rates);
    if (!rates.every(Number.isFinite)) rates.fill(0);
    applyInto(dynamics.position, rates, velocity);
    const agility = this.gauge.agilityFor(speed, state);
    // A robot may be asked for a speed that it never reaches.
    const pace = Math.min(speed, agility.speed, agility.braking * options.horizon * options.dt);
    const errand: Errand = {
      position,
      velocity,
      goals,
      speed,
      facing: heading ? heading.offset + heading.sign * state[heading.index] : 0,
      finalFacing: heading && goalState && heading.offset + heading.sign * goalState[heading.index],
      agility,
      space: this.surroundings?.spaceOf(clouds, position, goals, pace),
    };
    router.update(errand);
    const arrival = this.travel(errand, heading ? heading.sign * rates[heading.index] : 0);
    // At rest the lift chooses the heading, so that a boat faces the current.
    const facings = heading && (arrival > 0 || goalState) ? this.facings : undefined;
    liftPositions(dynamics, this.positions, state, this.states, this.inputs, facings);
    if (errand.space) this.turnBody(errand.space, state);
    if (goalState && router.endsAtGoal) this.endIn(goalState, arrival);
    this.write(target);
    this.hasSteered = true;
  }

  /** Adds the route to the plan, if `steer` has been called since the last one. */
  report(plan: Plan, { clouds }: Scene): void {
    if (!this.hasSteered) return;
    const { itinerary, sections, isComplete } = this.router;
    this.hasSteered = false;
    plan.route = itinerary.route.drawFrom(itinerary.length);
    plan.routeStatus = !this.surroundings ? 'straight' : isComplete ? 'found' : 'blocked';
    for (const { blockers } of sections) {
      for (const { id } of blockers)
        if (clouds[id] && !plan.blockedBy.includes(clouds[id].label)) plan.blockedBy.push(clouds[id].label);
    }
  }

  private read({ goal, speed, waypoints }: Reference): {
    goals: number[][];
    goalState?: Float64Array;
    speed: number;
  } {
    const { position, stateCount, dimension } = this.settings.dynamics;
    if (!(typeof speed === 'number' && speed >= 1 / LIMITS.magnitude && speed <= LIMITS.magnitude)) {
      throw new InputError(`${FIELD}.speed`, describe(speed), 'a speed above 0, in metres a second');
    }
    const given = readVector(goal, `${FIELD}.goal`);
    if (given.length !== dimension && given.length !== stateCount) {
      throw new InputError(`${FIELD}.goal`, describe(given), `a position of ${dimension} or a state of ${stateCount}`);
    }
    const goalState = given.length === dimension ? undefined : given;
    const place = goalState ? new Float64Array(dimension) : given;
    if (goalState) applyInto(position, goalState, place);
    const goals: number[][] = [];
    if (waypoints !== undefined && !(isList(waypoints) && waypoints.length === 0)) {
      const { data, shape } = readMatrix(waypoints, `${FIELD}.waypoints`, undefined, dimension);
      checkCount(shape[0], LIMITS.waypoints, `${FIELD}.waypoints`, 'waypoints');
      for (let at = 0; at < data.length; at += dimension) goals.push([...data.subarray(at, at + dimension)]);
    }
    goals.push([...place]);
    return { goals, goalState, speed };
  }

  /** Moves a traveller along the route from where the robot is. Returns the first stage at which it has arrived. */
  private travel({ agility, speed, finalFacing, facing, velocity }: Errand, spin: number): number {
    const { traveller, positions, facings, lengths, router } = this;
    const { horizon, dt, endAtRest } = this.settings.options;
    const { route, length } = router.itinerary;
    let { timing } = this;
    if (timing?.route !== route || timing.agility !== agility || timing.speed !== speed) {
      timing = this.timing = new Timing(route, agility, speed, router.endsAtGoal ? finalFacing : undefined);
    }
    traveller.length = length;
    traveller.speed = Math.max(0, Math.min(route.along(length, velocity), timing.limitAt(length)));
    traveller.facing = facing;
    traveller.spin = spin;
    timing.orient(traveller);
    let arrival = Infinity;
    for (let stage = 0; stage <= horizon; stage++) {
      for (let step = 1; stage > 0 && step <= SUBSTEPS; step++) {
        // A plan that must end at rest would otherwise hurry now, to fall less far behind then.
        const left = endAtRest ? (horizon - stage + 1 - step / SUBSTEPS) * dt : Infinity;
        timing.advance(traveller, dt / SUBSTEPS, left);
      }
      route.placeAt(traveller.length, positions, stage * route.dimension);
      lengths[stage] = traveller.length;
      facings[stage] = traveller.facing;
      if (traveller.length >= route.length && !traveller.isTurning) arrival = Math.min(arrival, stage);
    }
    return arrival;
  }

  /** A body that turns apart from the way it goes keeps its heading, but where it must turn its narrow side on. */
  private turnBody(space: FreeSpace, state: Float64Array): void {
    const { swivel, hull } = this.vehicle;
    if (swivel === undefined || hull?.turn === undefined) return;
    const { itinerary } = this.router;
    let heading = state[swivel];
    for (let stage = 0; stage < this.lengths.length; stage++) {
      const narrow = itinerary.nextNarrow(this.lengths[stage], TURN_AHEAD * hull.footprint.reach, space);
      if (narrow !== undefined) heading += wrapAngle(2 * (itinerary.route.facingAt(narrow) + hull.turn - heading)) / 2;
      this.states[stage * state.length + swivel] = heading;
    }
  }

  /** From a stage on, the reference is the goal's state, with each angle at its nearest turn. */
  private endIn(goalState: Float64Array, first: number): void {
    const { states } = this;
    const { angles, stateCount } = this.settings.dynamics;
    for (let at = first * stateCount; at < states.length; at += stateCount) {
      for (let i = 0; i < stateCount; i++) {
        const isAngle = angles.includes(i) || i === this.vehicle.heading?.index;
        states[at + i] = isAngle ? states[at + i] + wrapAngle(goalState[i] - states[at + i]) : goalState[i];
      }
    }
  }

  private write(target: Path): void {
    const { layout } = this.settings;
    const { horizon, stateCount, inputCount } = layout;
    const { min, max } = this.vehicle.inputSet;
    for (let stage = 0; stage <= horizon; stage++) {
      copyRun(target, layout.state(stage), this.states, stage * stateCount, stateCount);
      // Where the route bends abruptly, or a car stands still, the lift may ask for any input.
      for (let i = 0, at = layout.input(stage); stage < horizon && i < inputCount; i++) {
        target[at + i] = Math.min(Math.max(this.inputs[stage * inputCount + i], min[i]), max[i]);
      }
    }
  }
}
