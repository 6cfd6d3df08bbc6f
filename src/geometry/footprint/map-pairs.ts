import type { MapShape } from '../map/map-shape.js';
import { Probe } from '../map/quadtree.js';
import type { Polygon } from '../polygon.js';
import type { Shape } from '../shape.js';
import type { Body } from './body.js';

/** A body and all of a map, as a `Shape` over poses. */
export class MapPairs implements Shape {
  private pose: Float64Array = new Float64Array(3);
  private readonly place = new Float64Array(2);
  private readonly probe: Probe;
  /** The distance to the part that `partNear` found last. */
  private least = 0.5;

  constructor(
    private readonly body: Body,
    private readonly map: MapShape,
    private readonly pairWith: (part: Polygon) => Shape,
  ) {
    this.probe = new Probe((part) => pairWith(map.polygonOf(part)).distance(this.pose) / map.grid.resolution);
  }

  distance(pose: Float64Array, gradient?: Float64Array): number {
    const part = this.partNear(pose);
    return gradient ? part.distance(pose, gradient) : this.least;
  }

  partNear(pose: Float64Array): Shape {
    const { map, probe } = this;
    this.enclose(pose);
    let nearest = this.pairWith(map.partFor(probe));
    this.least = probe.nearest ? probe.least * map.grid.resolution : nearest.distance(pose);
    for (let i = 0; i < map.surroundings.length; i++) {
      const beyond = this.pairWith(map.surroundings[i]);
      const distance = beyond.distance(pose);
      if (distance >= this.least) continue;
      this.least = distance;
      nearest = beyond;
    }
    return nearest;
  }

  /** Makes the probe the least box round the body. */
  private enclose(pose: Float64Array): void {
    const { body, probe, place } = this;
    const { grid } = this.map;
    const { cos, sin } = grid.placement;
    const half = 0.5 / grid.resolution;
    this.pose = pose;
    body.moveTo(pose);
    grid.toCells(pose, place);
    const right = body.support(cos, sin);
    const left = body.support(-cos, -sin);
    const up = body.support(-sin, cos);
    const down = body.support(sin, -cos);
    probe.x = place[0] + half * (right - left);
    probe.y = place[1] + half * (up - down);
    probe.halfWidth = half * (right + left);
    probe.halfHeight = half * (up + down);
  }
}
