// What runs in a process of its own.
export { openWorkload } from '../loops/workload.js';
export { flyForComparison } from './contender.js';
export { controllerStep } from './controller.js';
export { crossCrowds } from './crowd.js';
export { lowerBoundSteps } from './lower-bound.js';
export { endurance, measureWithMemory } from './memory.js';
