import { RELATIVE_ROUNDING } from '../faces.js';
import { EDGE, type Polygon } from '../polygon.js';
import type { Body } from './body.js';
import { Contact } from './contact.js';
import { Pair } from './pair.js';

const trial = new Contact();

/** The directions in which a polygon's edges run on for ever. */
function endlessDirections({ edges }: Polygon): Float64Array {
  const directions: number[] = [];
  for (let at = 0; at < edges.length; at += EDGE) {
    if (edges[at + 3] === -Infinity) directions.push(edges[at + 1], -edges[at]);
    if (edges[at + 4] === Infinity) directions.push(-edges[at + 1], edges[at]);
  }
  return Float64Array.from(directions);
}

/** Exact, also in overlap, where it is minus the length of the shortest move that parts the two. */
export class PolygonPair extends Pair {
  private readonly edges: Float64Array;
  private readonly endless: Float64Array;

  constructor(body: Body, polygon: Polygon) {
    super(body, polygon, Float64Array.from(polygon.corners().flat()));
    this.edges = polygon.edges;
    this.endless = endlessDirections(polygon);
  }

  /** The side of either that parts the two best gives the distance, unless the nearest corner lies past its end. */
  protected touch(contact: Contact): void {
    const { body, shape, corners } = this;
    const { arms } = body;
    contact.distance = -Infinity;
    const isOnItsSide = this.trySidesOfBody(contact, this.trySidesOfShape(contact));
    if (isOnItsSide || contact.distance <= 0) return;
    contact.distance = Infinity;
    for (let at = 0; at < arms.length; at += 2) {
      if (trial.ofArm(body, arms[at], arms[at + 1], shape).distance < contact.distance) contact.copy(trial);
    }
    for (let at = 0; at < corners.length; at += 2) {
      if (trial.ofPoint(body, corners[at], corners[at + 1]).distance < contact.distance) contact.copy(trial);
    }
  }

  private trySidesOfShape(contact: Contact): boolean {
    const { body, edges } = this;
    const { arms } = body;
    let isOnItsSide = false;
    for (let at = 0; at < edges.length; at += EDGE) {
      const normalX = edges[at];
      const normalY = edges[at + 1];
      const arm = body.farthest(-normalX, -normalY);
      const x = body.x + arms[arm];
      const y = body.y + arms[arm + 1];
      const gap = normalX * x + normalY * y - edges[at + 2];
      if (gap <= contact.distance) continue;
      contact.set(gap, normalX, normalY, arms[arm], arms[arm + 1]);
      const along = normalX * y - normalY * x;
      isOnItsSide = along >= edges[at + 3] && along <= edges[at + 4];
    }
    return isOnItsSide;
  }

  private trySidesOfBody(contact: Contact, isOnItsSide: boolean): boolean {
    const { body, corners } = this;
    const { edges } = body.outline;
    for (let at = 0; corners.length > 0 && at < edges.length; at += EDGE) {
      const outX = body.cos * edges[at] - body.sin * edges[at + 1];
      const outY = body.sin * edges[at] + body.cos * edges[at + 1];
      let corner = 0;
      for (let i = 2, least = outX * corners[0] + outY * corners[1]; i < corners.length; i += 2) {
        const height = outX * corners[i] + outY * corners[i + 1];
        if (height >= least) continue;
        least = height;
        corner = i;
      }
      const x = corners[corner] - body.x;
      const y = corners[corner + 1] - body.y;
      const gap = outX * x + outY * y - edges[at + 2];
      if (gap <= contact.distance || this.runsAgainst(outX, outY)) continue;
      contact.set(gap, -outX, -outY, x - gap * outX, y - gap * outY);
      const along = outX * y - outY * x;
      isOnItsSide = along >= edges[at + 3] && along <= edges[at + 4];
    }
    return isOnItsSide;
  }

  /** Whether the shape has no end against a direction, so that no side which faces that way can part the two. */
  private runsAgainst(x: number, y: number): boolean {
    const { endless } = this;
    for (let at = 0; at < endless.length; at += 2) {
      if (x * endless[at] + y * endless[at + 1] < RELATIVE_ROUNDING) return true;
    }
    return false;
  }
}
