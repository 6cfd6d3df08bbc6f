// An outer loop on the stateless call: Newton's method finds the largest radius that a budget of cost can buy.
import assert from 'node:assert';
import { createPlanner } from 'drp-l1ac';
import { options, request } from './robot.js';

const planner = await createPlanner(options);
let radius = 0.04;
let analysis = planner.analyze({ ...request, radius });
const budget = 1.05 * analysis.cost;
for (let step = 0; step < 20 && Math.abs(analysis.cost - budget) > 1e-3; step++) {
  radius += (budget - analysis.cost) / analysis.sensitivity.radius;
  analysis = planner.analyze({ ...request, radius });
}
planner.dispose();

assert(analysis.status === 'optimal' && Math.abs(analysis.cost - budget) <= 1e-3);
console.log(`5% more cost buys a radius of ${radius.toFixed(4)}`);
