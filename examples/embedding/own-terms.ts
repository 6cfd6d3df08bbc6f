// Rows and cost terms of your own, added to the planner for one call.
import assert from 'node:assert';
import { createPlanner } from 'drp-l1ac';
import { options, request } from './robot.js';

const planner = await createPlanner(options);
const plan = planner.plan({
  ...request,
  // Pass a gate at y >= 1.5 after one second.
  rows: [{ terms: { stage: 10, state: [0, 1, 0, 0] }, min: 1.5 }],
  // Penalize changes of the first input from each stage to the next.
  costTerms: Array.from({ length: options.horizon - 1 }, (_, stage) => ({
    terms: [
      { stage: stage + 1, input: [1, 0] },
      { stage, input: [-1, 0] },
    ],
    weight: 2,
  })),
});
planner.dispose();

assert(plan.status === 'optimal' && plan.states[10][1] >= 1.5);
console.log(`At the gate, y = ${plan.states[10][1].toFixed(3)}`);
