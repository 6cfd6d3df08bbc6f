import { type MatrixLike, readRowsInto } from '../../math/read.js';
import { applyInto } from '../../math/products.js';
import { worstCaseOfSamples } from '../../risk/worst-case.js';
import { Prediction } from '../problem/prediction.js';
import { RobotSpread } from '../problem/robot-spread.js';
import type { PlannerOptions } from '../request/options.js';
import type { PlanRequest } from '../request/request.js';
import { Scene } from '../request/scene.js';
import { readSettings } from '../request/settings.js';

/**
 * Per obstacle and stage 1 to K, the largest probability of collision over the Wasserstein ball, on the samples that a
 * planner with these options would use. The plan may come from anywhere: only its K + 1 states count, and the inputs of a
 * nonlinear model with noise.
 */
export function worstCaseProbability(
  options: PlannerOptions,
  request: PlanRequest,
  plan: { states: MatrixLike; inputs?: MatrixLike },
): number[][] {
  const settings = readSettings(options);
  const { layout, measure } = settings;
  const { horizon, stride } = layout;
  const scene = new Scene(settings);
  const path = layout.newPath();
  scene.readRobot(request);
  readRowsInto(plan?.states, 'plan.states', horizon + 1, layout.stateCount, path, 0, stride);
  if (settings.spread && !settings.dynamics.isLinear) {
    readRowsInto(plan.inputs, 'plan.inputs', horizon, layout.inputCount, path, layout.input(0), stride);
    new RobotSpread(scene, new Prediction(settings)).restart(path);
  }
  scene.readTask(request);

  const pose = new Float64Array(layout.poseSize);
  return scene.clouds.map((cloud) =>
    Array.from({ length: horizon }, (_, index) => {
      const stage = index + 1;
      applyInto(settings.pose, path.subarray(layout.state(stage), layout.position(stage)), pose);
      const distances = Float64Array.from({ length: cloud.count }, (_, sample) =>
        cloud.distance(stage, sample, pose, 0),
      );
      // The ball's radius as a distance between robot and obstacle, and no longer in their joint space.
      const reach = cloud.thresholds[stage] * cloud.beta ** (1 / measure.exponent);
      return worstCaseOfSamples(distances, reach, measure.exponent / 2);
    }),
  );
}
