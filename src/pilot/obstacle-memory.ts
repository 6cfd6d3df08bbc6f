import { LIMITS } from '../input/limits.js';
import type { Obstacle } from '../planner/request/request.js';
import { snapshot } from './snapshot.js';

export interface Sighting {
  readonly name: string;
  readonly obstacle: Obstacle;
  /** In seconds. */
  readonly time: number;
}

/** Seconds. A sum of sample periods is not exact. */
const ROUNDING = 1e-9;

/** The named obstacles of recent requests. */
export class ObstacleMemory {
  private readonly sightings = new Map<string, Sighting>();

  constructor(private readonly duration: number) {}

  /** Those that were seen lately and are not among `seen`, the latest first. */
  missing(seen: readonly Obstacle[], time: number): Sighting[] {
    const names = new Set(seen.map((obstacle) => obstacle?.name));
    for (const [name, sighting] of this.sightings) {
      if (time - sighting.time > this.duration + ROUNDING) this.sightings.delete(name);
    }
    return [...this.sightings.values()]
      .filter(({ name }) => !names.has(name))
      .sort((one, other) => other.time - one.time)
      .slice(0, Math.max(0, LIMITS.obstacles - seen.length));
  }

  /** Returns a function that takes this back, for a request that turns out to be bad. */
  note(seen: readonly Obstacle[], time: number): () => void {
    const { sightings } = this;
    const changes = seen.flatMap((obstacle) => {
      const name = obstacle?.name;
      if (typeof name !== 'string') return [];
      const change = { before: sightings.get(name), after: { name, obstacle: snapshot(obstacle), time } };
      sightings.set(name, change.after);
      return [change];
    });
    return () => {
      for (const { before, after } of changes.reverse()) {
        if (sightings.get(after.name) !== after) continue;
        if (before) sightings.set(after.name, before);
        else sightings.delete(after.name);
      }
    };
  }

  reset(): void {
    this.sightings.clear();
  }
}
