import { Console } from 'node:console';
import { workerData } from 'node:worker_threads';
import type { ExperimentDesign } from '../../sim/experiment/design.js';
import { createRunner } from '../../sim/experiment/runner.js';

// What a solver logs would otherwise reach standard output, and spoil `--json`.
globalThis.console = new Console(process.stderr);

export default createRunner(workerData as ExperimentDesign);
