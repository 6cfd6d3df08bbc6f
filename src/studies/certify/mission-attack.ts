import { isSurprising } from '../../certificate/binomial.js';
import type { Certifier } from '../../certificate/certifier.js';
import type { ObstacleLaw } from '../../certificate/obstacle/laws.js';
import { createController } from '../../control/controller.js';
import { applyInto } from '../../math/products.js';
import { RandomStream } from '../../math/random.js';
import { largest, median } from '../../math/statistics.js';
import { norm } from '../../math/vector.js';
import { type DesignDescription, readDesign } from '../../model/design.js';
import { Plant } from '../../sim/plant.js';
import { worstUncertainty } from './adversary.js';

/** A mission that is short and risky enough for its bound to be measured. */
export const ATTACKED = { plans: 10, risk: 0.5 };
/** A bound that holds exactly is reported as broken this rarely. */
const FALSE_ALARM = 1e-4;
const ROUNDING = 1e-9;

export interface MissionAttack {
  plans: number;
  risk: number;
  runs: number;
  /** Missions in which the robot or an obstacle ever left its certified distance. The bound is on this. */
  escapes: number;
  /** Of each mission's largest share of its distance that the robot used, and that an obstacle used: the medians. */
  robotShare: number;
  obstacleShare: number;
  holds: boolean;
}

export interface AttackTrial {
  /** For a mission of `ATTACKED`, and its design without an offset. */
  certifier: Certifier;
  design: DesignDescription;
  obstacles: readonly ObstacleLaw[];
  runs: number;
  seed: number;
}

const shareOf = (distance: number, bound: number): number => (distance > 0 ? distance / bound : 0);

/** The real controller, under uncertainty that sits on its bounds and is aimed anew at the end of every period. */
function robotAttack({ certifier, design: description }: AttackTrial): (random: RandomStream) => number {
  const { bounds, holds } = certifier.loop;
  const design = readDesign(description);
  const { position, stateCount, dimension } = design.system;
  const uncertainty = worstUncertainty(design, bounds, 0, holds, 'reference');
  const controller = createController(description);
  const [tracked, next, deviation] = [0, 1, 2].map(() => new Float64Array(stateCount));
  const offset = new Float64Array(dimension);
  return (random) => {
    const plant = new Plant(design, uncertainty, new Float64Array(stateCount), random);
    let share = 0;
    controller.reset();
    for (let plan = 0; plan < ATTACKED.plans; plan++) {
      const { system } = certifier.radii(plant.state, [], controller.adaptiveState(plant.state));
      tracked.set(plant.state);
      for (let hold = 0; hold < holds; hold++) {
        plant.step(hold * design.samplePeriod, controller.step(plant.state, tracked));
        applyInto(design.sampled.A, tracked, next);
        tracked.set(next);
        for (let i = 0; i < stateCount; i++) deviation[i] = plant.state[i] - tracked[i];
        applyInto(position, deviation, offset);
        share = Math.max(share, shareOf(norm(offset), system));
      }
    }
    return share;
  };
}

/** How far an obstacle gets from the mean of samples that were drawn once, at either end of any period. */
function obstacleReach({ noise, positionNoise, sampleCount }: ObstacleLaw, dt: number, random: RandomStream): number {
  const jitter = (): Float64Array => positionNoise.map((size) => size * random.normal());
  const step = (): Float64Array => jitter().map((entry, axis) => entry + noise[axis] * dt * random.normal());
  const meanError = step().map((entry) => entry / Math.sqrt(sampleCount ?? Infinity));
  const distance = (place: Float64Array): number => norm(place.map((entry, axis) => entry - meanError[axis]));
  return largest(Array.from({ length: ATTACKED.plans }, () => Math.max(distance(jitter()), distance(step()))));
}

/** Counts the event that a mission's risk bounds, which every contact needs. A planner could only hide it. */
export function attackMission(trial: AttackTrial, onRun?: () => void): MissionAttack {
  const { certifier, obstacles, runs, seed } = trial;
  const flyRobot = robotAttack(trial);
  const allowed = certifier.radii(new Float64Array(certifier.loop.design.system.stateCount), obstacles).obstacle;
  const shares = Array.from({ length: runs }, (_, run) => {
    const random = new RandomStream(seed, 'mission', run);
    const reach = Math.max(0, ...obstacles.map((law) => obstacleReach(law, certifier.planner.dt, random)));
    onRun?.();
    return { robot: flyRobot(random), obstacle: shareOf(reach, allowed) };
  });
  const escapes = shares.filter(({ robot, obstacle }) => !(Math.max(robot, obstacle) <= 1 + ROUNDING)).length;
  return {
    ...ATTACKED,
    runs,
    escapes,
    robotShare: median(shares.map(({ robot }) => robot)),
    obstacleShare: median(shares.map(({ obstacle }) => obstacle)),
    holds: !isSurprising(escapes, runs, ATTACKED.risk, FALSE_ALARM),
  };
}
