import { find } from '../../report/browser/dom.js';
import type { Point } from '../../report/figures.js';
import { DT } from '../arena.js';
import type { Reply, Step, StepRequest } from '../messages.js';
import { Shuttle } from '../shuttle.js';
import { Brush } from './brush.js';
import { Handle } from './handle.js';
import { Panel } from './panel.js';
import { OBSTACLE_REACH, Stage } from './stage.js';

const arena = find(document, '#arena');
const pause = find(document, '#pause');
const panel = new Panel();
const brush = new Brush(arena);
const stage = new Stage(arena, brush);
const obstacleHandles = OBSTACLE_REACH.map((reach, i) => new Handle(arena, `Obstacle ${i + 1}`, reach));
const goalHandle = new Handle(arena, 'Goal', 0.4);
const worker = new Worker('worker.js', { type: 'module' });

let shuttle = new Shuttle();
let isPaused = false;
let restart = false;
let clearWalls = false;

function ask(request: StepRequest): Promise<Reply> {
  return new Promise((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
    worker.onerror = () => panel.write('error', 'The planner could not start. Reload the page.', true);
    worker.postMessage(request);
  });
}

function nextRequest(): StepRequest {
  const moved = goalHandle.takeMove();
  // The robot should stay at a goal that the user has chosen.
  if (moved) [shuttle.goal, panel.shuttle.checked] = [moved, false];
  const moves = new Map<number, Point>();
  obstacleHandles.forEach((handle, i) => {
    const position = handle.takeMove();
    if (position) moves.set(i, position);
  });
  const request = {
    tuning: panel.tuning,
    wind: panel.wind,
    goal: shuttle.goal,
    moves,
    walls: brush.take(),
    clearWalls,
    restart,
  };
  restart = clearWalls = false;
  return request;
}

function show(step: Step, { wind, tuning }: StepRequest): void {
  const { target, obstacles } = step.moment;
  panel.show(step);
  stage.show(step.moment, wind, tuning);
  obstacles.forEach((obstacle, i) => obstacleHandles[i].follow(obstacle.position));
  goalHandle.follow(target);
  if (panel.shuttle.checked) shuttle.turnAtRest(step.moment);
}

/** One step per planning period, or as fast as the backend can. */
async function run(): Promise<void> {
  let due = performance.now();
  for (;;) {
    if (!isPaused && !document.hidden) {
      const request = nextRequest();
      const reply = await ask(request);
      if ('error' in reply) {
        panel.write('error', reply.error, true);
        setPaused(true);
      } else show(reply, request);
    }
    due = Math.max(due + 1000 * DT, performance.now());
    await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
  }
}

function setPaused(paused: boolean): void {
  isPaused = paused;
  pause.textContent = paused ? 'Resume' : 'Pause';
  arena.inert = paused;
}

pause.addEventListener('click', () => setPaused(!isPaused));
find(document, '#restart').addEventListener('click', () => {
  [shuttle, restart] = [new Shuttle(), true];
  setPaused(false);
});
find(document, '#clear').addEventListener('click', () => {
  brush.clear();
  clearWalls = true;
  stage.draw();
});
void run();
