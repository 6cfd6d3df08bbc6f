import { Arc } from '../../bench/check/arc.js';
import { gapsTo } from '../../bench/check/gap.js';
import { Passage } from '../../bench/check/passage.js';
import { Plant } from '../../bench/check/plant.js';
import { type AnySituation, along, length } from '../../bench/check/problem.js';
import { SafetyCheck, writtenOut } from '../../bench/check/safety.js';
import type * as Library from '../../src/index.js';
import type { PlanRequest, Planner } from '../../src/index.js';
import { defined, list } from './dice.js';
import { type Fault, type Outcome, type Step, faultOf } from './judge.js';
import type { Loop } from './loop.js';

/** Metres by which braking must miss a thing to count as avoiding it. */
const NEAR_MISS = 1e-3;
const MOST_BRAKING_STEPS = 300;
/** A robot whose state changes by less than this in a step has stopped. */
const STILL = 1e-5;

type StoredRequest = AnySituation & Pick<PlanRequest, 'reference'>;

interface Start {
  state: number[];
  previousInput: number[];
}

/** What the planner is told at a step. */
function requestAt({ things, goal, options }: Loop, step: number, state: number[]): StoredRequest {
  const { dt, horizon } = options;
  const shown = things.filter(({ shownAt }) => shownAt <= step);
  const stages = <Entry>(entry: (time: number) => Entry): Entry[] => list(horizon, (stage) => entry((stage + 1) * dt));
  const obstacles = shown.flatMap((thing): AnySituation['obstacles'] => {
    const { shape, angle, radius, beta, position, velocity, errors } = thing;
    const body = defined({ shape, angle, radius, beta });
    if (thing.map) return [];
    if (!velocity) return [{ ...body, position }];
    const now = along(position, velocity, step * dt);
    if (!errors) return [{ ...body, position: now, velocity }];
    const path = stages((time) => along(now, velocity, time));
    const forecast = { path, errors: stages((time) => errors.map((error) => error.map((entry) => entry * time))) };
    if (!thing.isForecast) return [{ ...body, samples: writtenOut({ shape, ...forecast }) }];
    return [{ ...body, ...forecast, heading: Math.atan2(velocity[1], velocity[0]) }];
  });
  return defined({ state, reference: { goal }, obstacles, map: shown.find(({ map }) => map)?.map });
}

/** A request as a file holds it, in the form that the planner takes. */
function prepared(
  { map, obstacles, ...rest }: StoredRequest,
  { createErrors, createMap }: typeof Library,
): PlanRequest {
  const indexed = obstacles.map((given) =>
    'errors' in given ? { ...given, errors: createErrors(given.errors) } : given,
  );
  return { ...rest, obstacles: indexed, map: map && createMap(map) };
}

/** Which of the things `among` the robot touches in one step, if its body is `padding` larger. */
function touched(loop: Loop, among: number[], step: number, arc: Arc, padding: number = 0): number | undefined {
  const { dt, robotRadius = 0 } = loop.options;
  return among.find((index) => {
    const thing = loop.things[index];
    const shift = thing.position.map((_, axis) => dt * (thing.velocity?.[axis] ?? 0));
    const parts = gapsTo(thing, { ...loop.options, robotRadius: robotRadius + padding });
    return new Passage(arc, parts, [along(thing.position, shift, step + 1)], shift).contact(1) !== undefined;
  });
}

/** The first of the things `among` that plain braking from a step meets, by the time it stops and step `until` is past. */
function hitByBraking(
  loop: Loop,
  plant: Plant,
  among: number[],
  { state, previousInput: input }: Start,
  [first, until]: number[],
): number | undefined {
  for (let step = first; step < first + MOST_BRAKING_STEPS; step++) {
    input = loop.vehicle.brake(state, input);
    const arc = new Arc(loop.options, plant, state, input);
    const hit = touched(loop, among, step, arc, NEAR_MISS);
    if (hit !== undefined || (length(along(arc.end, state, -1)) < STILL && step >= until)) return hit;
    state = arc.end;
  }
  return undefined;
}

/** Whether the last chance to brake short of the `fixed` things, once all were known, lay in the way of a mover. */
function wasDodging(loop: Loop, plant: Plant, starts: Start[], fixed: number[], shown: number[]): boolean {
  const chance = starts.findLastIndex((start) => hitByBraking(loop, plant, fixed, start, [0, 0]) === undefined);
  const last = Math.max(chance, ...shown.map((index) => loop.things[index].shownAt));
  const hit = hitByBraking(loop, plant, shown, starts[last], [last, starts.length]);
  return hit !== undefined && !fixed.includes(hit);
}

/** Flies a loop until it ends, the robot touches something, or a plan is at fault. */
export function fly(loop: Loop, planner: Planner, library: typeof Library): Outcome {
  const { options, things } = loop;
  const [plant, check] = [new Plant(options), new SafetyCheck(options)];
  const steps: Step[] = [];
  const starts: Start[] = [];
  let avoidable: number[] = [];
  let state = loop.start;
  let previousInput = loop.vehicle.idle;
  for (let step = 0; step < loop.steps; step++) {
    const shown = things.flatMap(({ shownAt }, index) => (shownAt <= step ? index : []));
    const fixed = shown.filter((index) => !things[index].velocity);
    const fresh = fixed.filter((index) => things[index].shownAt === step);
    starts.push({ state, previousInput });
    if (fresh.length > 0) {
      const hit = hitByBraking(loop, plant, fixed, starts[step], [0, 0]);
      // A new thing that leaves no room to stop excuses a swerve into an old one.
      if (hit === undefined) avoidable = fixed;
      else if (fresh.includes(hit)) avoidable = [];
    }
    const request = { ...requestAt(loop, step, state), previousInput };
    const plan = planner.plan(prepared(request, library));
    steps.push({ request, plan, avoidable });
    const at = (fault: Fault): Outcome => ({ steps, fault: { ...fault, detail: `step ${step}: ${fault.detail}` } });
    const fault = faultOf(options, check, request, plan, previousInput);
    if (fault) return at(fault);
    const arc = new Arc(options, plant, state, plan.inputs[0]);
    const hit = touched(loop, shown, step, arc);
    if (hit !== undefined && avoidable.includes(hit)) {
      if (wasDodging(loop, plant, starts, fixed, shown)) return { steps, ending: 'hit a fixed thing, dodging a mover' };
      const kind = 'hit a fixed thing that braking would have avoided';
      return at({ kind, detail: `thing ${hit}, on a plan called ${plan.status}` });
    }
    if (hit !== undefined) return { steps, ending: things[hit].velocity ? 'hit by a mover' : 'no room to brake' };
    const isSettled = fixed.length === things.length && length(along(arc.end, state, -1)) < STILL;
    if (isSettled) break;
    [state, previousInput] = [arc.end, plan.inputs[0]];
  }
  return { steps, ending: 'untouched' };
}
