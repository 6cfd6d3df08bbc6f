import { SingleBar } from 'cli-progress';
import { printNote } from './output.js';

/** Away from a terminal there is no bar, but a line this often. */
const LINE_EVERY_MS = 5000;

/** Shows on standard error how far `work` has come. It calls `tick` once for each of `total` units. */
export async function withProgress<Result>(
  units: string,
  total: number,
  work: (tick: () => void) => Result | Promise<Result>,
): Promise<Result> {
  const bar = new SingleBar({ format: `{bar} {value}/{total} ${units}`, clearOnComplete: true, linewrap: true });
  let [done, lastLine] = [0, performance.now()];
  bar.start(total, 0);
  try {
    return await work(() => {
      bar.update(++done);
      if (process.stderr.isTTY || performance.now() < lastLine + LINE_EVERY_MS) return;
      printNote(`${done} of ${total} ${units}`);
      lastLine = performance.now();
    });
  } finally {
    bar.stop();
  }
}
