import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { parse } from '../input/schema.js';
import { checkCount, readMatrix, readNonNegative, readVector } from '../math/read.js';
import { Ball } from './ball.js';
import { convexParts } from './convex-parts.js';
import { CheckedShape } from './custom.js';
import {
  type ShapeDescription,
  type UnionMember,
  UNION_LIMITS,
  customShapeSchema,
  openUnionSchema,
  placementSchema,
  shapeSchema,
} from './description.js';
import { type Face, emptyPolytopeError, facesOfBox, facesOfPolygon, facesOfRows } from './faces.js';
import { Placement } from './placed.js';
import { Polygon } from './polygon.js';
import { Polytope } from './polytope.js';
import type { Shape } from './shape.js';
import { placed } from './turned.js';
import { Union } from './union.js';

type FlatSided = Extract<ShapeDescription, { type: 'polytope' | 'polygon' | 'box' }>;

/** The faces of each convex part. */
function readFaces(shape: FlatSided, field: string, dimension: number): Face[][] {
  if (shape.type === 'box') {
    const halves = readNonNegative(shape.size, `${field}.size`, dimension).map((side) => side / 2);
    return [
      facesOfBox(
        halves.map((half) => -half),
        halves,
      ),
    ];
  }
  if (shape.type === 'polygon') {
    if (dimension !== 2) throw new InputError(`${field}.type`, '"polygon"', `"polytope" in ${dimension} dimensions`);
    const vertices = readMatrix(shape.vertices, `${field}.vertices`, undefined, 2);
    checkCount(vertices.shape[0], LIMITS.faces, `${field}.vertices`, 'corners');
    const faces = facesOfPolygon(vertices, `${field}.vertices`);
    return faces ? [faces] : convexParts(vertices, `${field}.vertices`);
  }
  const A = readMatrix(shape.A, `${field}.A`, undefined, dimension);
  checkCount(A.shape[0], LIMITS.faces, `${field}.A`, 'faces');
  const faces = facesOfRows(A, readVector(shape.b, `${field}.b`, A.shape[0]), field);
  if (faces.length === 0) throw new InputError(`${field}.A`, 'only rows of zeros', 'at least one face');
  return [faces];
}

function readMember(member: UnionMember, field: string, dimension: number, depth: number): Shape[] {
  const { position, angle } = parse(placementSchema, member, field);
  if (angle !== undefined && dimension !== 2) {
    throw new InputError(`${field}.angle`, describe(angle), `no angle in ${dimension} dimensions`);
  }
  const own = Object.entries(member).filter(([key]) => key !== 'position' && key !== 'angle');
  const shape = member.type === 'custom' ? member : (Object.fromEntries(own) as ShapeDescription);
  const parts = readParts(shape, field, dimension, depth);
  if (position === undefined && !angle) return parts;
  const origin = readVector(position ?? new Float64Array(dimension), `${field}.position`, dimension);
  return parts.map((part) => placed(part, new Placement(origin, angle ?? 0)));
}

function readUnion(description: unknown, field: string, dimension: number, depth: number): Shape[] {
  checkCount(depth, UNION_LIMITS.nesting, field, 'unions inside each other');
  const parts: Shape[] = [];
  parse(openUnionSchema, description, field).shapes.forEach((member, i) => {
    parts.push(...readMember(member as UnionMember, `${field}.shapes[${i}]`, dimension, depth));
    checkCount(parts.length, UNION_LIMITS.parts, `${field}.shapes`, 'convex parts');
  });
  return parts;
}

function readParts(description: ShapeDescription, field: string, dimension: number, depth: number): Shape[] {
  if (typeof description !== 'object') throw new InputError(field, describe(description), 'a shape');
  if (description?.type === 'union') return readUnion(description, field, dimension, depth + 1);
  if (description?.type === 'custom') {
    parse(customShapeSchema, description, field);
    return [new CheckedShape(description, field, dimension)];
  }
  const shape = parse(shapeSchema, description, field);
  if ('radius' in shape) return [new Ball(shape.radius)];
  return readFaces(shape as FlatSided, field, dimension).map((faces) => {
    const polytope = dimension === 2 ? Polygon.ofFaces(faces) : new Polytope(faces, dimension);
    if (polytope.isEmpty) throw emptyPolytopeError(field);
    return polytope;
  });
}

/** Checks a shape's description, and prepares it for distance queries. */
export function readShape(description: ShapeDescription, field: string, dimension: number): Shape {
  const parts = readParts(description, field, dimension, 0);
  if (parts.length === 0) throw new InputError(field, 'corners that lie on one line', 'a polygon with an area');
  return parts.length === 1 ? parts[0] : new Union(parts);
}
