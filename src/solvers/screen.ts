import { withRoom } from '../math/vector.js';
import type { Outcome, Task } from './engine.js';
import type { SparseMatrix } from './problem.js';

function isEmpty({ starts, values }: SparseMatrix, row: number): boolean {
  for (let k = starts[row]; k < starts[row + 1]; k++) if (values[k] !== 0) return false;
  return true;
}

/** Lists in `task.kept` the rows that constrain anything. Returns an outcome if the problem is plainly infeasible. */
export function screenRows(task: Task): Outcome | undefined {
  const { tolerance } = task;
  const { variableCount, rowCount, rows, rowLower, rowUpper, lower, upper } = task.problem;
  task.kept = withRoom(task.kept, rowCount);
  task.keptCount = 0;
  for (let i = 0; i < rowCount; i++) {
    if (rowLower[i] > rowUpper[i]) return ['infeasible', `the limits of row ${i} cross`];
    if (isEmpty(rows, i)) {
      if (rowLower[i] > tolerance || rowUpper[i] < -tolerance) {
        return ['infeasible', `row ${i} is empty, and its limits exclude 0`];
      }
    } else if (rowLower[i] > -Infinity || rowUpper[i] < Infinity) {
      task.kept[task.keptCount++] = i;
    }
  }
  if (lower === undefined || upper === undefined) return undefined;
  for (let j = 0; j < variableCount; j++) {
    if (lower[j] > upper[j]) return ['infeasible', `the limits of variable ${j} cross`];
  }
  return undefined;
}
