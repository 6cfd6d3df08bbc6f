import { PLANAR_MASS } from '../../dist/model/planar-mass.js';

export const TS = 0.01;
export const DT = 0.1;

/** A pilot's options for a mass in the plane. */
export function massPilot({ planner, controller, ...rest } = {}) {
  return {
    planner: {
      system: PLANAR_MASS,
      dt: DT,
      horizon: 20,
      cost: { Q: [10, 10, 1, 1], R: 0.1 },
      inputLimits: { min: -4, max: 4 },
      risk: { beta: 0.05, radius: 0.02 },
      ...planner,
    },
    controller: {
      samplePeriod: TS,
      l1: { bandwidth: 20, predictorGain: 10 },
      inputLimits: { min: -9, max: 9 },
      ...controller,
    },
    ...rest,
  };
}

export const massRates = ([, , vx, vy], [ax, ay]) => [vx, vy, ax, ay];

export const quadrotorRates = ([, , , vx, vy, vz, roll, pitch], [thrust, ...turns]) => [
  ...[vx, vy, vz],
  thrust * Math.cos(roll) * Math.sin(pitch),
  -thrust * Math.sin(roll),
  thrust * Math.cos(roll) * Math.cos(pitch) - 9.81,
  ...turns,
];

export const carRates = ([, , heading, speed], [acceleration, steer]) => [
  speed * Math.cos(heading),
  speed * Math.sin(heading),
  (speed * Math.tan(steer)) / 2.7,
  acceleration,
];

/** A plant that shares no code with the library: the midpoint rule in fifths of a sample, behind a delay. */
export class TruePlant {
  time = 0;
  sent = [];

  constructor(rates, state, { wind = state.map(() => 0), delay = 0 } = {}) {
    Object.assign(this, { rates, state, wind, delay });
  }

  step(input) {
    const h = TS / 5;
    this.sent.push(Array.from(input));
    for (let part = 0; part < 5; part++, this.time += h) {
      const acting = this.sent[Math.floor((this.time + h / 2 - this.delay) / TS)] ?? this.sent[0].map(() => 0);
      const moved = (at, by) => this.rates(at, acting).map((rate, i) => this.state[i] + by * (rate + this.wind[i]));
      this.state = moved(moved(this.state, h / 2), h);
    }
  }
}

/** Steps the pilot for some seconds. With `request`, a function of the time, it also plans every DT. */
export function fly(pilot, plant, seconds, request, watch) {
  let plan;
  for (let sample = 0; sample < Math.round(seconds / TS); sample++) {
    if (request && sample % 10 === 0) plan = pilot.plan({ state: plant.state, ...request(plant.time) });
    plant.step(pilot.step(plant.state));
    watch?.(plant.state, plan);
  }
  return plan;
}

export const towards = (goal, rest) => () => ({ reference: { goal }, ...rest });
export const disc = (radius, position, rest) => ({ shape: { type: 'circle', radius }, position, ...rest });
