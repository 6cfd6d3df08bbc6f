import { addScaled, cross, dot, normalize, runDistance } from '../../math/vector.js';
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
  clearance: number;
  /** Whether the path goes through the obstacle between two stages. */
  jumps: boolean;
}

export function findEncounters({ clearances, layout, scene }: Surroundings, obstacle: number, path: Path): Encounter[] {
  const cloud = scene.clouds[obstacle];
  const encounters: Encounter[] = [];
  let open: Encounter | undefined;
  const row = clearances.follow(path).along(obstacle);
  for (let stage = 1, at = layout.position(1); stage <= layout.horizon; stage++, at += layout.stride) {
    const clearance = row[stage];
    const jumps = clearances.jumpsAt(obstacle, stage, row);
    const isAmongSamples = cloud.meanDistance(stage, path, at) < CLOUD_WIDTHS * cloud.width(stage);
    if (clearance >= clearances.wanted[stage] && !jumps && !isAmongSamples) {
      open = undefined;
      continue;
    }
    if (!open) encounters.push((open = { obstacle, first: stage, last: stage, deepest: stage, clearance, jumps }));
    open.last = stage;
    open.jumps ||= jumps;
    if (clearance - clearances.wanted[stage] < open.clearance - clearances.wanted[open.deepest])
      Object.assign(open, { deepest: stage, clearance });
  }
  return encounters.filter(({ clearance, deepest, jumps }) => jumps || clearance < clearances.wanted[deepest]);
}

/** The way out of the mean obstacle from the path at a stage, and the signed distance. */
export function outward(problem: Surroundings, obstacle: number, stage: number, path: Path): [Float64Array, number] {
  const normal = new Float64Array(problem.layout.dimension);
  const distance = problem.scene.clouds[obstacle].meanDistance(
    Math.max(stage, 1),
    path,
    problem.layout.position(stage),
    normal,
  );
  return [normal, distance];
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
  { clearances, layout }: Surroundings,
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
  if (normalize(heading) <= NO_DIRECTION * clearances.thresholds[first]) heading.fill(0)[0] = 1;
  return heading;
}

/** Unit directions square to the heading: two in the plane, and more in space. The first is where the path leans. */
export function sideDirections(problem: Surroundings, encounter: Encounter, path: Path): Float64Array[] {
  const heading = headingOf(problem, encounter, path);
  const basis = [heading];
  const extend = (vector: Float64Array): void => {
    for (const known of basis) addScaled(vector, -dot(vector, known), known);
    if (basis.length < 3 && normalize(vector) > NO_DIRECTION) basis.push(vector);
  };
  extend(outward(problem, encounter.obstacle, encounter.deepest, path)[0]);
  if (heading.length === 2) extend(Float64Array.of(-heading[1], heading[0]));
  for (let axis = 0; axis < heading.length; axis++) {
    if (heading.length === 3 && basis.length === 2) extend(cross(heading, basis[1]));
    else extend(heading.map((_, i) => (i === axis ? 1 : 0)));
  }
  return basis.slice(1).flatMap((side) => [side, side.map((entry) => -entry)]);
}

/** The unit direction in which `other` leaves the path to get past the encounter. */
export function wayTaken({ layout }: Surroundings, { deepest }: Encounter, path: Path, other: Path): Float64Array {
  const at = layout.position(deepest);
  const way = other.slice(at, at + layout.dimension).map((entry, i) => entry - path[at + i]);
  normalize(way);
  return way;
}

/** Whether the path stays in one place beside the obstacle over the last part of the horizon. */
export function endsStalled({ clearances, layout }: Surroundings, obstacle: number, path: Path): boolean {
  const { horizon, dimension } = layout;
  const [from, to] = [Math.floor(0.8 * horizon), horizon].map((stage) =>
    clearances.relative(obstacle, stage, path, new Float64Array(dimension)),
  );
  return runDistance(from, 0, to, 0, dimension) < clearances.wanted[horizon];
}
