import { PLANAR_MASS } from '../../model/planar-mass.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import type { Plan, Planner } from '../../planner/request/plan.js';
import { ACCELERATION, ContactLog } from './contact.js';
import { type Forecast, type Precedents, createForecaster, samplesAt, sight } from './prediction.js';
import { type Track, distanceBetween, isPresent, positionAt } from './recording.js';
import type { Contender, ReplaySettings, TracedStep, TracedWalker } from './result.js';
import type { Route } from './route.js';

/** The speed limit, over the cruising speed. */
const HURRY = 1.25;
/** Metres from the goal that count as there. */
const ARRIVAL = 0.3;
/** The planner refuses a radius of 0, under which every plan would pass. This one keeps microns. */
const LEAST_RADIUS = 1e-6;

/** The robot moves exactly as planned. */
export function robotOptions(settings: ReplaySettings, radius: number): PlannerOptions {
  const { dt, horizon, beta, robotRadius, speed } = settings;
  return {
    system: PLANAR_MASS,
    dt,
    horizon,
    cost: { Q: [1, 1, 0.5, 0.5], R: 0.2 },
    inputLimits: { min: -ACCELERATION, max: ACCELERATION },
    stateLimits: { speed: HURRY * speed },
    risk: { beta, radius: Math.max(radius, LEAST_RADIUS) },
    robotRadius,
  };
}

/** All that a crossing depends on, but the planner. */
export interface Task {
  route: Route;
  /** The tracks that are in the scene at some time of the crossing. */
  tracks: Track[];
  /** The N sightings of each gait whose errors are the samples. */
  precedents: Precedents;
  settings: ReplaySettings;
}

export interface Crossing {
  /** Infinite if nobody was in the scene. */
  clearance: number;
  /** It touched only walkers that no planner could have avoided. */
  unavoidable: boolean;
  arrived: boolean;
  travelTime: number;
  steps: TracedStep[];
}

/** Straight to the goal at the cruising speed, from where the robot is now, so that it never races to catch up. */
function referenceStates(position: readonly number[], { route: { goal }, settings }: Task): number[][] {
  const { dt, horizon, speed } = settings;
  const distance = distanceBetween(position, goal);
  const [x, y] = goal.map((target, axis) => (target - position[axis]) / distance);
  return Array.from({ length: horizon + 1 }, (_, stage) => {
    const covered = Math.min(stage * dt * speed, distance);
    const pace = covered < distance ? speed : 0;
    return [position[0] + covered * x, position[1] + covered * y, pace * x, pace * y];
  });
}

function traceWalkers(present: readonly Track[], now: number, plan: Plan, forecasts: Forecast[]): TracedWalker[] {
  return present.map((track, i) => {
    const walker = { id: track.id, position: positionAt(track, now) };
    if (i >= forecasts.length) return walker;
    const margin = Math.min(...plan.margins[i]);
    const stage = plan.margins[i].indexOf(margin) + 1;
    return { ...walker, prediction: { stage, margin, samples: samplesAt(forecasts[i], stage) } };
  });
}

/** Drives the robot from the start to the goal. The walkers do as recorded, and a collision stops nobody. */
export function cross(planner: Planner, kind: Contender['planner'], task: Task): Crossing {
  const { route, settings } = task;
  const shape = { type: 'circle', radius: settings.walkerRadius } as const;
  const forecast = createForecaster(kind === 'robust' ? task.precedents : undefined, settings);
  const steps: TracedStep[] = [];
  const contacts = new ContactLog(task.tracks, settings);
  let state = [...route.start, 0, 0];
  let clearance = Infinity;
  const end = (arrived: boolean, travelTime: number): Crossing => ({
    clearance,
    unavoidable: contacts.isUnavoidable,
    arrived,
    travelTime,
    steps,
  });
  planner.reset();
  for (let time = 0; time < route.allowedTime; time = steps.length * settings.dt) {
    if (distanceBetween(state, route.goal) <= ARRIVAL) return end(true, time);
    const now = route.startTime + time;
    const present = task.tracks.filter((track) => isPresent(track, now));
    const shown = kind === 'blind' ? [] : present;
    const forecasts = shown.map((track) => forecast(sight(track, now), now));
    const plan = planner.plan({
      state,
      reference: { states: referenceStates(state, task) },
      obstacles: forecasts.map((own) => ({ shape, ...own })),
    });
    const nearest = contacts.fly({ state, time: now }, plan.inputs[0]);
    steps.push({
      time,
      position: state.slice(0, 2),
      clearance: Number.isFinite(nearest) ? nearest : null,
      status: plan.status,
      plan: plan.states.map((planned) => planned.slice(0, 2)),
      walkers: traceWalkers(present, now, plan, forecasts),
    });
    clearance = Math.min(clearance, nearest);
    state = plan.states[1];
  }
  return end(false, route.allowedTime);
}
