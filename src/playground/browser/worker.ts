// The loop runs here, so that a slow backend slows the robot and not the page.
import { messageOf } from '../../solvers/errors.js';
import { LiveLoop } from '../live-loop.js';
import type { Reply, StepRequest } from '../messages.js';
import { WASM_FILES } from '../wasm-files.js';

const loop = new LiveLoop((backend) => ({
  wasm: WASM_FILES[backend] ? new URL(`${backend}.wasm`, location.href) : undefined,
  // A slow backend should cost a plan its polish, and not freeze the scene.
  timeLimitMs: 300,
}));

addEventListener('message', async ({ data }: MessageEvent<StepRequest>) => {
  const reply: Reply = await loop.step(data).catch((error: unknown) => ({ error: messageOf(error) }));
  postMessage(reply);
});
