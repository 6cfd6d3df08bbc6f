import type { Point } from '../../report/figures.js';
import { ARENA } from '../arena.js';

const [[LEFT, RIGHT], [BOTTOM, TOP]] = ARENA;

/** Where a pointer is, in metres. */
export function locate(arena: HTMLElement, { clientX, clientY }: PointerEvent): Point {
  const { left, top, width, height } = arena.getBoundingClientRect();
  return [LEFT + ((RIGHT - LEFT) * (clientX - left)) / width, TOP - ((TOP - BOTTOM) * (clientY - top)) / height];
}
