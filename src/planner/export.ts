import type { Path } from './layout.js';
import type { Model } from './model.js';
import type { Subproblem } from './subproblem.js';

export const subproblemMps: (model: Model, subproblem: Subproblem, path: Path) => string = () => {
  throw new Error('The MPS writer is not available.');
};
