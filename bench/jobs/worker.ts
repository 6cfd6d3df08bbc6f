import { flyForContest } from './contender.js';
import { controllerStep } from './controller.js';
import { floorSteps } from './floor.js';
import { measure } from './measure.js';
import { endurance, measureWithMemory } from './memory.js';
import { serve } from './serve.js';

export const JOBS = { measure, measureWithMemory, endurance, controllerStep, flyForContest, floorSteps };

serve(JOBS);
