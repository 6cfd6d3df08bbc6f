import { addScaled, cross, dot, normalize } from '../../math/vector.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { CLOUD_WIDTHS } from './tuning.js';

export type Surroundings = Pick<PlanningProblem, 'layout' | 'scene' | 'clearances'>;

/** A unit vector's part that is shorter than this is rounding error, as on an exactly symmetric path. */
const NO_DIRECTION = 1e-6;

/** A run of stages at which a path is too near an obstacle, or among its samples. */
export interface Encounter {
  readonly obstacle: number;
  readonly first: number;
  last: number;
  deepest: number;
  /** At the deepest stage. */
  margin: number;
  /** Whether the path goes through the obstacle between two stages. */
  jumps: boolean;
  /** By the stage that ends the step: a pose at which it does. */
  readonly crossings?: ReadonlyMap<number, Float64Array>;
}

export function findEncounters(
  { clearances, layout, scene }: Surroundings,
  obstacle: number,
  path: Path,
  isEstimate: boolean = false,
): Encounter[] {
  const cloud = scene.clouds[obstacle];
  const encounters: Encounter[] = [];
  let open: Encounter | undefined;
  const row = clearances.follow(path, isEstimate).along(obstacle);
  const isSwept = scene.settings.betweenStages !== 'ignore';
  let crossings: Map<number, Float64Array> | undefined;
  let isNear = false;
  for (let stage = 1; stage <= layout.horizon; stage++) {
    isNear ||= row[stage] < clearances.wanted(obstacle, stage);
    if (isSwept && clearances.jumps(obstacle, stage, row[stage])) {
      (crossings ??= new Map()).set(stage, clearances.sweep.witness.pose.slice());
    }
  }
  if (!isNear && !crossings) return encounters;
  for (let stage = 1, at = layout.position(1); stage <= layout.horizon; stage++, at += layout.stride) {
    const margin = row[stage] - clearances.wanted(obstacle, stage);
    const jumps = crossings?.has(stage) ?? false;
    if (margin >= 0 && !jumps && cloud.meanDistance(stage, path, at) >= CLOUD_WIDTHS * cloud.width(stage)) {
      open = undefined;
      continue;
    }
    if (!open)
      encounters.push((open = { obstacle, first: stage, last: stage, deepest: stage, margin, jumps, crossings }));
    open.last = stage;
    open.jumps ||= jumps;
    if (margin < open.margin) Object.assign(open, { deepest: stage, margin });
  }
  return encounters.filter(({ margin, jumps }) => jumps || margin < 0);
}

/** The way out of the mean obstacle from the path at a stage, and the signed distance. */
export function outward(problem: Surroundings, obstacle: number, stage: number, path: Path): [Float64Array, number] {
  const normal = new Float64Array(problem.layout.poseSize);
  const distance = problem.scene.clouds[obstacle].meanDistance(
    Math.max(stage, 1),
    path,
    problem.layout.position(stage),
    normal,
  );
  return [normal.subarray(0, problem.layout.dimension), distance];
}

/** Whether the path goes through the obstacle, rather than only along it. Its normals then disagree, or point back. */
export function goesThrough(
  problem: Surroundings,
  { obstacle, first, last, deepest, jumps }: Encounter,
  path: Path,
): boolean {
  if (jumps || outward(problem, obstacle, deepest, path)[1] < problem.scene.clouds[obstacle].width(deepest) / 2)
    return true;
  return last > first && dot(outward(problem, obstacle, first, path)[0], outward(problem, obstacle, last, path)[0]) < 0;
}

/** The unit direction of the motion relative to the obstacle. */
function headingOf(
  { clearances, layout, scene }: Surroundings,
  { obstacle, first, last }: Encounter,
  path: Path,
): Float64Array {
  const heading = clearances.relative(
    obstacle,
    Math.min(last + 1, layout.horizon),
    path,
    new Float64Array(layout.dimension),
  );
  addScaled(heading, -1, clearances.relative(obstacle, first - 1, path, new Float64Array(layout.dimension)));
  if (normalize(heading) <= NO_DIRECTION * scene.clouds[obstacle].thresholds[first]) heading.fill(0)[0] = 1;
  return heading;
}

/** Unit directions square to the heading: two in the plane, and more in space. Each comes with how far it points to the right. */
export function sideDirections(problem: Surroundings, encounter: Encounter, path: Path): [Float64Array, number][] {
  const heading = headingOf(problem, encounter, path);
  const basis = [heading];
  const extend = (vector: Float64Array): void => {
    for (const known of basis) addScaled(vector, -dot(vector, known), known);
    if (basis.length < 3 && normalize(vector) > NO_DIRECTION) basis.push(vector);
  };
  extend(outward(problem, encounter.obstacle, encounter.deepest, path)[0]);
  const right = heading.map((_, i) => [heading[1] ?? 0, -heading[0]][i] ?? 0);
  extend(right.slice());
  for (let axis = 0; axis < heading.length; axis++) {
    if (heading.length === 3 && basis.length === 2) extend(cross(heading, basis[1]));
    else extend(heading.map((_, i) => (i === axis ? 1 : 0)));
  }
  const directions = basis.slice(1).flatMap((side) => [side, side.map((entry) => -entry)]);
  return directions.map((direction) => [direction, dot(direction, right)]);
}

/** The unit direction in which `other` leaves the path to get past the encounter. */
export function wayTaken({ layout }: Surroundings, { deepest }: Encounter, path: Path, other: Path): Float64Array {
  const at = layout.position(deepest);
  const way = other.slice(at, at + layout.dimension).map((entry, i) => entry - path[at + i]);
  normalize(way);
  return way;
}
