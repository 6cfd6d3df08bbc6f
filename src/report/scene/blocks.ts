import { figureBlock } from '../figure-block.js';
import type { Content } from '../html.js';
import { sceneFigures } from './figures.js';
import type { Scene } from './scene.js';

const PATHS =
  'Each obstacle is drawn where it was when the robot came closest to it, and a dot marks the robot at that time. ' +
  'A path may cross the place of an obstacle that was elsewhere then.';
const ROUTE = ' The first route knows only what the robot had seen at its start.';
const PATHS_ON_A_LINE = 'The position against time.';
const SHADOWS = ' Each view is a shadow of the scene, so shapes that overlap in one view need not touch.';
const CLEARANCE =
  'The distance from the robot to the nearest obstacle: the least within each planning step. ' +
  'The scale is a square root, which magnifies close passes.';
const PLAYBACK =
  'For each of the three tightest obstacles, the stage of the plan with the least margin is drawn: the obstacle at ' +
  'each sampled position (40 at most), and a margin round the planned robot. The constraint keeps the nearest ' +
  'samples out of that margin on average, so a few may reach into it.';

/** The paths, the clearance and the playback, each with its caption. */
export function sceneBlocks(scene: Scene): { paths: Content; clearance: Content; playback: Content } {
  const { paths, clearance, playback } = sceneFigures(scene);
  const shadows = scene.dimension > 2 && SHADOWS;
  const route = scene.flights.some(({ moments }) => moments[0]?.route && moments[0].scan) && ROUTE;
  const pathsCaption = scene.dimension === 1 ? PATHS_ON_A_LINE : clearance ? PATHS : 'There are no obstacles.';
  return {
    paths: figureBlock('Paths', paths, [pathsCaption, clearance && shadows, route]),
    clearance: figureBlock('Clearance over time', clearance, CLEARANCE),
    playback: playback.runs.length > 0 && figureBlock('Playback', playback, clearance && [PLAYBACK, shadows]),
  };
}
