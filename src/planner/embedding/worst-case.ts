import { multiply, transpose } from '../../math/matrix.js';
import { type MatrixLike, readMatrix } from '../../math/read.js';
import { worstCaseOfSamples } from '../../risk/worst-case.js';
import type { PlannerOptions } from '../request/options.js';
import type { PlanRequest } from '../request/request.js';
import { Scene } from '../request/scene.js';
import { readSettings } from '../request/settings.js';

/**
 * Per obstacle and stage 1 to K, the largest probability of collision over the Wasserstein ball, on the samples that a
 * planner with these options would use. The plan may come from anywhere: only its K + 1 states count.
 */
export function worstCaseProbability(
  options: PlannerOptions,
  request: PlanRequest,
  plan: { states: MatrixLike },
): number[][] {
  const settings = readSettings(options);
  const { horizon, stateCount, dimension } = settings.layout;
  const { beta, exponent } = settings.measure;
  const scene = new Scene(settings);
  scene.read(request);
  const states = readMatrix(plan?.states, 'plan.states', horizon + 1, stateCount);
  const positions = multiply(states, transpose(settings.system.position)).data;

  return scene.clouds.map((cloud) =>
    Array.from({ length: horizon }, (_, index) => {
      const stage = index + 1;
      const distances = Float64Array.from({ length: cloud.count }, (_, sample) =>
        cloud.distance(stage, sample, positions, stage * dimension),
      );
      // The ball's radius as a distance between robot and obstacle, and no longer in their joint space.
      const reach = scene.threshold(stage) * beta ** (1 / exponent);
      return worstCaseOfSamples(distances, reach, exponent / 2);
    }),
  );
}
