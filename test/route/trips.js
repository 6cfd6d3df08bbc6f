// Routes are judged in closed loop, with the models and the contact worked out here.
import { createPlanner } from '../../dist/index.js';
import { betweenRings, boxRing, place, toRing } from '../support/plane.js';
import { doubleIntegrator, range } from '../support/planning.js';

export const BASE = { dt: 0.2, horizon: 12, risk: { beta: 0.05, radius: 0.008 } };
const EYE = [
  [1, 0],
  [0, 1],
];
const rolling = ([, , heading], speed) => [speed * Math.cos(heading), speed * Math.sin(heading)];
const body = (...size) => ({ shape: { type: 'box', size }, heading: 2 });
const either = (...max) => ({ min: max.map((most) => most && -most), max });

export const WALKER = {
  options: {
    system: {
      A: [
        [0, 0],
        [0, 0],
      ],
      B: EYE,
      position: EYE,
    },
    cost: { Q: 1, R: 0.5 },
    inputLimits: { norm: 1.5 },
    robotRadius: 0.2,
  },
  rates: (x, u) => u,
};
export const mass = (dimension = 2) => ({
  options: { system: doubleIntegrator(dimension), cost: { Q: 5, R: 0.1 }, inputLimits: { norm: 2 }, robotRadius: 0.2 },
  rates: (x, u) => [...x.slice(dimension), ...u],
});
export const drive = (length, width) => ({
  options: {
    system: { model: 'differential-drive' },
    footprint: body(length, width),
    cost: { Q: [20, 20, 4, 1, 0.3], R: 0.1 },
    inputLimits: either(1.5, 3),
    stateLimits: either(null, null, null, 1.5, 1.5),
  },
  rates: (x, u) => [...rolling(x, x[3]), x[4], ...u],
});
export const CAR = {
  options: {
    system: { model: 'bicycle', parameters: { wheelbase: 0.6 } },
    footprint: body(0.8, 0.4),
    cost: { Q: [20, 20, 4, 1], R: 0.2 },
    inputLimits: either(1.5, 0.5),
  },
  rates: (x, u) => [...rolling(x, x[3]), (x[3] * Math.tan(u[1])) / 0.6, u[0]],
};
export const omni = (heading) => ({
  options: {
    system: {
      A: range(3, () => [0, 0, 0]),
      B: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      position: [
        [1, 0, 0],
        [0, 1, 0],
      ],
    },
    footprint: { ...body(1.6, 0.4), heading },
    cost: { Q: 5, R: 0.5 },
    inputLimits: either(1, 1, 1),
  },
  rates: (x, u) => u,
});

export const wall = (x, y, width, height, name) => ({
  shape: { type: 'box', size: [width, height] },
  position: [x, y],
  name,
});
export const TRAP = [wall(4, 0, 0.4, 3), wall(3, 1.3, 2.4, 0.4), wall(3, -1.3, 2.4, 0.4)];
/** A wall across the x axis, too long to be worth going round. */
export const doorway = (y, width) => [1, -1].map((side) => wall(4, y + side * (15 + width / 2), 0.2, 30));
export const gap = (one, other) => Math.hypot(...other.map((x, i) => one[i] - x));

/** `requestAt` may be one request. Contact is judged with `rings`, or else with the request's boxes. */
export async function travel({ options, rates }, state, requestAt, seconds, rings) {
  const planner = await createPlanner({ ...BASE, ...options });
  const trip = { states: [state], plans: [], leastGap: Infinity, fastest: 0 };
  const { footprint, robotRadius } = options;
  for (let step = 0; step < seconds / BASE.dt; step++) {
    const request = typeof requestAt === 'function' ? requestAt(step * BASE.dt, state) : requestAt;
    const plan = planner.plan({ state, ...request });
    const walls =
      rings ?? (request.obstacles ?? []).map(({ shape, position }) => place(boxRing(...shape.size), position));
    for (let i = 0, [input] = plan.inputs, time = BASE.dt / 4; i < 4; i++) {
      const middle = rates(state, input).map((rate, j) => state[j] + (rate * time) / 2);
      const slope = rates(middle, input);
      state = state.map((x, j) => x + time * slope[j]);
      const outline = footprint && place(boxRing(...footprint.shape.size), state, footprint.heading ? state[2] : 0);
      const gaps = walls.map((ring) => (outline ? betweenRings(outline, ring) : toRing(state, ring) - robotRadius));
      trip.leastGap = Math.min(trip.leastGap, ...gaps);
      trip.fastest = Math.max(trip.fastest, Math.hypot(slope[0], slope[1]));
    }
    trip.states.push(state);
    trip.plans.push(plan);
  }
  planner.dispose();
  return { ...trip, end: state, last: trip.plans.at(-1) };
}

export function assertArrives(t, { end, states, leastGap, last }, goal, name, tolerance = 0.06) {
  t.ok(gap(end, goal) < tolerance && gap(end, states.at(-3)) < 0.01, `${name} rests at the goal`, { end });
  t.ok(leastGap > 0, `${name} touches nothing`, { leastGap });
  t.same(last.blockedBy, []);
}
