import { Console } from 'node:console';
import { workerData } from 'node:worker_threads';
import type { ExperimentDesign } from '../../studies/experiment/design.js';
import { createRunner } from '../../studies/experiment/runner.js';

// What a solver logs would otherwise reach standard output, and spoil `--json`.
globalThis.console = new Console(process.stderr);

export default createRunner(workerData as ExperimentDesign);
