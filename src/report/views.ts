import type { Encounter, Interval, Point, View } from './figures.js';
import { outlineOf } from './outline.js';
import { rangeOf } from './range.js';
import type { Scene } from './scene.js';

/** A run that strays farther than this share of the task's size leaves the picture, so that the rest stays legible. */
const STRAY = 0.6;
const PADDING = 0.06;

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

/** The plane of the first two axes, and with a third axis the side view too. */
export function viewsOf(scene: Scene, encounters: readonly Encounter[]): View[] {
  const { dimension, flights, shapes, units } = scene;
  const task = taskBox(scene);
  const size =
    sizeOf(task) ||
    sizeOf(
      boxOf(
        encounters.flatMap(({ obstacle, robot }) => [obstacle.position, robot]),
        dimension,
      ),
    ) ||
    1;
  const planes: [number, number][] =
    dimension < 3
      ? [[0, 1]]
      : [
          [0, 1],
          [0, 2],
        ];
  return planes.map((axes) => {
    const outlines = shapes.map((shape) => outlineOf(shape, dimension, axes, size));
    const [x, y] = axes.map((axis, side): Interval => {
      if (axis >= dimension) return [-size / 12, size / 12];
      const [low, high] = task[axis];
      const isNear = (value: number): boolean => value >= low - STRAY * size && value <= high + STRAY * size;
      const paths = flights.flatMap(({ positions }) => positions.map((point) => point[axis]));
      const edges = encounters.flatMap(({ obstacle }) =>
        outlines[obstacle.shape].map((corner) => obstacle.position[axis] + corner[side]),
      );
      const [least, most] = rangeOf([low, high, ...paths.filter(isNear), ...edges.filter(isNear)]) ?? task[axis];
      return [least - PADDING * size, most + PADDING * size];
    });
    const label = (axis: number): string => (axis < dimension ? `${axisName(axis, dimension)} (${units.length})` : '');
    return { axes, labels: [label(axes[0]), label(axes[1])], x, y, outlines };
  });
}
