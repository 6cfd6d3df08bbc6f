// The risk constraint inside a nonlinear method of your own: here, Newton steps out to the edge of the unsafe region.
import assert from 'node:assert';
import { createRiskConstraint } from 'drp-l1ac';

const samples = Array.from({ length: 40 }, (_, i) => [0.1 * Math.cos(i), 0.2 * Math.sin(3 * i)]);
const constraint = createRiskConstraint({ shape: { type: 'box', size: [2, 1] }, samples, beta: 0.05, radius: 0.04 });

let position = [0.3, 0.4];
for (let step = 0; step < 20; step++) {
  const { value, gradient } = constraint.evaluate(position);
  const length = -value / Math.hypot(...gradient) ** 2;
  position = position.map((entry, i) => entry + length * gradient[i]);
}

assert(Math.abs(constraint.evaluate(position).value) < 1e-9);
console.log(`The constraint keeps ${constraint.threshold.toFixed(3)} m, and is just met at`, position);
