import { create } from '../../report/browser/dom.js';
import type { Point } from '../../report/figures.js';
import { ARENA } from '../arena.js';
import { locate } from './pointer.js';

const [[LEFT, RIGHT], [BOTTOM, TOP]] = ARENA;

/** Metres per press. */
const KEY_MOVES: Partial<Record<string, Point>> = {
  ArrowLeft: [-0.25, 0],
  ArrowRight: [0.25, 0],
  ArrowUp: [0, 0.25],
  ArrowDown: [0, -0.25],
};

/** Something in the arena that a mouse, a finger or the arrow keys can move. */
export class Handle {
  private readonly element: HTMLButtonElement;
  private position: Point = [0, 0];
  /** From the pointer to the position, while it is held. */
  private grip?: Point;
  private isMoved = false;

  constructor(arena: HTMLElement, name: string, radius: number) {
    const element = create('button', { type: 'button', className: 'handle', ariaLabel: name });
    element.style.width = `${(200 * radius) / (RIGHT - LEFT)}%`;
    element.addEventListener('pointerdown', (event) => {
      element.setPointerCapture(event.pointerId);
      this.grip = locate(arena, event).map((value, axis) => this.position[axis] - value);
    });
    element.addEventListener('pointermove', (event) => this.grip && this.moveBy(locate(arena, event), this.grip));
    element.addEventListener('lostpointercapture', () => (this.grip = undefined));
    element.addEventListener('keydown', (event) => {
      const move = KEY_MOVES[event.key];
      if (move === undefined) return;
      event.preventDefault();
      this.moveBy(this.position, move);
    });
    arena.append(element);
    this.element = element;
  }

  /** Where the user has put it since the last call, or is holding it. */
  takeMove(): Point | undefined {
    const move = this.isMoved || this.grip ? this.position : undefined;
    this.isMoved = false;
    return move;
  }

  /** Follows what it stands for, unless the user is ahead of that. */
  follow(position: Point): void {
    if (!this.isMoved && !this.grip) this.place(position);
  }

  private moveBy(from: Point, offset: Point): void {
    this.isMoved = true;
    this.place(ARENA.map(([low, high], axis) => Math.max(low, Math.min(high, from[axis] + offset[axis]))));
  }

  private place(position: Point): void {
    this.position = position;
    this.element.style.left = `${(100 * (position[0] - LEFT)) / (RIGHT - LEFT)}%`;
    this.element.style.top = `${(100 * (TOP - position[1])) / (TOP - BOTTOM)}%`;
  }
}
