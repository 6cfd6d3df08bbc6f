import type { Encounter, Interval, Point, View } from '../figures.js';
import { piecesOf } from './outline.js';
import { rangeOf } from '../range.js';
import type { Scene } from './scene.js';

/** A run that strays farther than this share of the task's size leaves the picture, so that the rest stays legible. */
const STRAY = 0.6;
const PADDING = 0.05;
/** A robot whose task is smaller than this share of its distance from the obstacles is holding its place. */
const STILL = 0.5;

function boxOf(points: readonly Point[], dimension: number): Interval[] {
  return Array.from({ length: dimension }, (_, axis) => rangeOf(points.map((point) => point[axis])) ?? [0, 0]);
}

function sizeOf(box: readonly Interval[]): number {
  return Math.max(...box.map(([low, high]) => high - low));
}

/** The reference and the tamest run, which between them show what the task is, even if the reference is one point. */
function taskBox({ flights, reference, dimension }: Scene): Interval[] {
  const boxes = flights.map(({ positions, diverged }) =>
    boxOf([...reference, ...(diverged ? positions.slice(0, 1) : positions)], dimension),
  );
  return boxes.reduce((best, box) => (sizeOf(box) < sizeOf(best) ? box : best));
}

function axisName(axis: number, dimension: number): string {
  return dimension <= 3 ? 'xyz'[axis] : `position ${axis + 1}`;
}

function separation({ robot, obstacle }: Encounter): Point {
  return robot.position.map((value, axis) => value - obstacle.position[axis]);
}

/** The length that everything is measured against. A robot that stays put takes it from the obstacles' distance. */
function sceneSize(task: readonly Interval[], encounters: readonly Encounter[]): number {
  const [nearest] = rangeOf(encounters.map((encounter) => Math.hypot(...separation(encounter)))) ?? [0];
  const size = sizeOf(task);
  return (size > STILL * nearest ? size : 3 * nearest) || 1;
}

/** The task's range on one axis, widened to the values that are near it. */
function frame([low, high]: Interval, size: number, values: readonly number[]): Interval {
  const near = values.filter((value) => value >= low - STRAY * size && value <= high + STRAY * size);
  const [least, most] = rangeOf([low, high, ...near]) ?? [low, high];
  return [least - PADDING * size, most + PADDING * size];
}

/** The plane of the first two axes, and with a third axis the side view too. */
export function viewsOf(scene: Scene, encounters: readonly Encounter[]): View[] {
  const { dimension, flights, shapes, units } = scene;
  const task = taskBox(scene);
  const size = sceneSize(task, encounters);
  const nearby = new Map(encounters.map((encounter) => [encounter.obstacle.shape, separation(encounter)]));
  const reach = scene.footprint?.reach ?? 0;
  const label = (axis: number): string => (axis < dimension ? `${axisName(axis, dimension)} (${units.length})` : '');
  return (dimension < 3 ? [1] : [1, 2]).map((upward) => {
    const axes = [0, upward] as const;
    const outlines = shapes.map((shape, i) => piecesOf(shape, nearby.get(i) ?? task.map(() => 0), axes, size));
    const [x, y] = axes.map((axis, side): Interval => {
      if (axis >= dimension) return [-size / 12, size / 12];
      const paths = flights.flatMap(({ positions }) =>
        positions.flatMap((point) => [point[axis] - reach, point[axis] + reach]),
      );
      const edges = encounters.flatMap(({ obstacle: { shape, position } }) =>
        outlines[shape].flat().map((corner) => position[axis] + corner[side]),
      );
      return frame(task[axis], size, [...paths, ...edges]);
    });
    return { axes, labels: [label(0), label(upward)], x, y, outlines };
  });
}
