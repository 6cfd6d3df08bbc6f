import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { parse } from '../input/schema.js';
import { checkCount, readMatrix, readNonNegative, readVector } from '../math/read.js';
import { Ball } from './ball.js';
import { CheckedShape } from './custom.js';
import { type ShapeDescription, customShapeSchema, shapeSchema } from './description.js';
import { type Face, emptyPolytopeError, facesOfBox, facesOfPolygon, facesOfRows } from './faces.js';
import { Polygon } from './polygon.js';
import { Polytope } from './polytope.js';
import type { Shape } from './shape.js';

type FlatSided = Extract<ShapeDescription, { type: 'polytope' | 'polygon' | 'box' }>;

function readFaces(shape: FlatSided, field: string, dimension: number): Face[] {
  if (shape.type === 'box') {
    const halves = readNonNegative(shape.size, `${field}.size`, dimension).map((side) => side / 2);
    return facesOfBox(
      halves.map((half) => -half),
      halves,
    );
  }
  if (shape.type === 'polygon') {
    if (dimension !== 2) throw new InputError(`${field}.type`, '"polygon"', `"polytope" in ${dimension} dimensions`);
    const vertices = readMatrix(shape.vertices, `${field}.vertices`, undefined, 2);
    checkCount(vertices.shape[0], LIMITS.faces, `${field}.vertices`, 'corners');
    return facesOfPolygon(vertices, `${field}.vertices`);
  }
  const A = readMatrix(shape.A, `${field}.A`, undefined, dimension);
  checkCount(A.shape[0], LIMITS.faces, `${field}.A`, 'faces');
  const faces = facesOfRows(A, readVector(shape.b, `${field}.b`, A.shape[0]), field);
  if (faces.length === 0) throw new InputError(`${field}.A`, 'only rows of zeros', 'at least one face');
  return faces;
}

/** Checks a shape's description, and prepares it for distance queries. */
export function readShape(description: ShapeDescription, field: string, dimension: number): Shape {
  if (typeof description !== 'object') throw new InputError(field, describe(description), 'a shape');
  if (description?.type === 'custom') {
    parse(customShapeSchema, description, field);
    return new CheckedShape(description, field, dimension);
  }
  const shape = parse(shapeSchema, description, field);
  if ('radius' in shape) return new Ball(shape.radius);
  const faces = readFaces(shape, field, dimension);
  const polytope = dimension === 2 ? new Polygon(faces) : new Polytope(faces, dimension);
  if (polytope.isEmpty) throw emptyPolytopeError(field);
  return polytope;
}
