import { flyForComparison } from './contender.js';
import { controllerStep } from './controller.js';
import { lowerBoundSteps } from './lower-bound.js';
import { measure } from './measure.js';
import { endurance, measureWithMemory } from './memory.js';
import { serve } from './serve.js';

export const JOBS = { measure, measureWithMemory, endurance, controllerStep, flyForComparison, lowerBoundSteps };

serve(JOBS);
