import { InputError } from '../../input/errors.js';
import { dot } from '../../math/vector.js';
import { Ball } from '../ball.js';
import type { ShapeDescription } from '../description.js';
import { facesOfBox } from '../faces.js';
import { MapShape } from '../map/map-shape.js';
import { Placed } from '../placed.js';
import { Polygon } from '../polygon.js';
import { readShape } from '../read.js';
import type { Shape } from '../shape.js';
import { Union } from '../union.js';
import { Body } from './body.js';
import { ConvexPair } from './convex-pair.js';
import { MapPairs } from './map-pairs.js';
import { DiscPair } from './pair.js';
import { PolygonPair } from './polygon-pair.js';

/** A custom body is replaced by the polygon of this many tangents, which for a disc reaches 0.5% farther. */
const TANGENTS = 32;
/** Metres from which those tangents are taken. */
const AFAR = 1e3;

/** The x, y and radius of a shape that is a disc. */
function discOf(shape: Shape): number[] | undefined {
  if (shape instanceof Ball) return [0, 0, shape.radius];
  if (!(shape instanceof Placed)) return undefined;
  const disc = discOf(shape.shape);
  return disc && [...shape.placement.toOuter(Float64Array.of(disc[0], disc[1])), disc[2]];
}

function polygonRound(shape: Shape): Polygon {
  const faces = Array.from({ length: TANGENTS }, (_, i) => {
    const bearing = (2 * Math.PI * i) / TANGENTS;
    const [point, normal] = [Float64Array.of(AFAR * Math.cos(bearing), AFAR * Math.sin(bearing)), new Float64Array(2)];
    const distance = shape.distance(point, normal);
    return { normal, offset: dot(normal, point) - distance };
  });
  return Polygon.ofFaces(faces);
}

/** A robot's convex body, which turns about the robot's position. */
export class Footprint {
  /** The radius of the least circle about the robot's position that holds the body. */
  readonly reach: number;
  private readonly pairs = new WeakMap<Shape, Shape>();

  constructor(readonly body: Body) {
    this.reach = body.reach;
  }

  /** How far the body reaches from the robot's position in a unit direction. */
  support(direction: ArrayLike<number>, heading: number): number {
    this.body.turnTo(heading);
    return this.body.support(direction[0], direction[1]);
  }

  /**
   * The signed distance between the body and a shape, as a `Shape` over poses: x, y and heading. A convex shape gives a
   * `Pair`, and so does the `partNear` of any other. The same shape always gives the same object.
   */
  against(shape: Shape): Shape {
    let pair = this.pairs.get(shape);
    if (!pair) this.pairs.set(shape, (pair = this.pairWith(shape)));
    return pair;
  }

  private pairWith(shape: Shape): Shape {
    const { body } = this;
    const against = (part: Shape): Shape => this.against(part);
    if (shape instanceof MapShape) return new MapPairs(body, shape, against);
    if (shape instanceof Union) return new Union(shape.parts.map(against), shape.parts, body.reach);
    if (shape instanceof Polygon) return new PolygonPair(body, shape);
    const disc = discOf(shape);
    return disc ? new DiscPair(body, shape, disc) : new ConvexPair(body, shape);
  }
}

/** Checks the shape of a robot's body. It is given about the robot's position, facing along x. */
export function readFootprint(description: ShapeDescription, field: string, dimension: number = 2): Footprint {
  if (dimension !== 2) {
    throw new InputError(field, `a footprint in ${dimension} dimensions`, 'a position in the plane, or a robot radius');
  }
  const shape = readShape(description, field, dimension);
  if (shape.partNear) throw new InputError(field, 'a shape that is not convex', 'a convex one, such as its hull');
  const disc = discOf(shape);
  if (disc) {
    const centre = Float64Array.of(disc[0], disc[1]);
    return new Footprint(new Body(Polygon.ofFaces(facesOfBox(centre, centre)), disc[2]));
  }
  const outline = shape instanceof Polygon ? shape : polygonRound(shape);
  if (outline.isEmpty || !outline.isBounded) throw new InputError(field, 'a shape without end', 'a bounded one');
  return new Footprint(new Body(outline, 0));
}
