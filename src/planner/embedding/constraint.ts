import * as z from 'zod';
import type { ShapeDescription } from '../../geometry/description.js';
import { readShape } from '../../geometry/read.js';
import { asList, nonNegative, numbers, oneOrMany } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { parse } from '../../input/schema.js';
import { rowOf, toNested } from '../../math/matrix.js';
import { type MatrixLike, type VectorLike, checkCount, readMatrix, readVector } from '../../math/read.js';
import { Cloud, type RiskMeasure } from '../../risk/cloud.js';
import { Scatter } from '../../risk/scatter.js';
import { SeparatingPlane } from '../../risk/separating-plane.js';
import { clearanceThreshold } from '../../risk/threshold.js';
import { StageConstraint } from '../subproblem/encoder.js';
import { directEpigraph } from '../subproblem/epigraph.js';
import { type NamedConstraints, namedProblem } from './named-problem.js';
import { BETWEEN_STAGES, type BetweenStages, riskSchema } from '../request/options.js';
import { NamedProgram } from '../problem/program.js';
import { type SamplesLike, checkSampleCount, readSamples } from '../request/read-samples.js';
import { CONTACT_ROOM } from '../subproblem/tuning.js';
import { InputError } from '../../input/errors.js';
import { readRadii } from '../request/settings.js';

interface RiskTerms {
  beta: number;
  /** p. 1 by default. */
  order?: number;
  robotRadius?: number;
  /** The spectral norm of the matrix that maps the state to the position. 1 by default. */
  positionNorm?: number;
}

export interface RiskConstraintOptions extends RiskTerms {
  shape: ShapeDescription;
  /** N x d positions of the obstacle, each less a sampled deviation of the robot if that is uncertain too. */
  samples: MatrixLike;
  radius: number;
}

/** The risk constraint of one obstacle at one instant. */
export interface RiskConstraint {
  /** The clearance that it demands, in metres. */
  readonly threshold: number;
  /** The constraint holds where `value`, in metres, is at least 0. Where samples tie, the gradient is one side's. */
  evaluate(position: VectorLike): { value: number; gradient: number[] };
}

export interface EpigraphOptions extends RiskTerms {
  /** K x d positions at stages 1 to K to linearize at. The side of an obstacle that they are on is the block's. */
  positions: MatrixLike;
  obstacles: readonly { shape: ShapeDescription; samples: SamplesLike }[];
  /** One, or one per stage. */
  radius: VectorLike;
  /** `ignore` by default. The others add the rows `between_<obstacle>_<stage>_<end>`. */
  betweenStages?: BetweenStages;
  /** The position at stage 0. Without it, the first interval has no rows. */
  start?: VectorLike;
  /** The metres by which your path may stray from the straight step: |acceleration| dt^2 / 8. 0 by default. */
  bow?: number;
}

/** Its variables are the positions `p_<stage>_<axis>`, then `eta_<obstacle>_<stage>` and `v_<obstacle>_<stage>_<sample>`. */
export type EpigraphBlock = NamedConstraints;

const FIELD = 'options';
const termsSchema = riskSchema
  .pick({ beta: true, radius: true, order: true })
  .extend({ robotRadius: nonNegative.optional(), positionNorm: nonNegative.optional() });
const obstacle = { shape: z.custom<ShapeDescription>(), samples: numbers<SamplesLike>(3, 'Sampled positions.') };
const constraintSchema = termsSchema.extend(obstacle);
const blockSchema = termsSchema.extend({
  positions: numbers<MatrixLike>(2, 'Where to linearize.'),
  betweenStages: z.enum(BETWEEN_STAGES).optional(),
  start: numbers<VectorLike>(1, 'The position at stage 0.').optional(),
  bow: nonNegative.optional(),
  obstacles: oneOrMany(z.strictObject(obstacle), LIMITS.obstacles),
});

function readTerms(
  terms: RiskTerms & { radius: VectorLike },
  stages: number,
  dimension: number,
): [RiskMeasure, Float64Array] {
  const { beta, order = 1, robotRadius = 0, positionNorm = 1 } = terms;
  const radii = readRadii(terms.radius, `${FIELD}.radius`, stages);
  const thresholds = radii.map((radius) => clearanceThreshold(radius, beta, order, positionNorm));
  return [{ beta, exponent: 2 * order, robotRadius, dimension }, thresholds];
}

function readCloud(
  shape: ShapeDescription,
  samples: unknown,
  field: string,
  measure: RiskMeasure,
  stages: number,
): Cloud {
  checkCount(measure.dimension, LIMITS.positionDimensions, `${field}.samples`, 'dimensions');
  const cloud = new Cloud(measure, stages);
  cloud.shape = readShape(shape, `${field}.shape`, measure.dimension);
  const scatter = new Scatter(stages, measure.dimension);
  readSamples(samples, `${field}.samples`, scatter, (count) => {
    checkSampleCount(count, count * stages * measure.dimension, `${field}.samples`);
    scatter.prepare(count, new Float64Array(count * stages * measure.dimension));
  });
  cloud.place(scatter);
  return cloud;
}

/** Both ends of a step must lie beyond one plane, and then so does all of it. A start that is given needs no row. */
function writePlane(
  { rows, names }: NamedProgram,
  cloud: Cloud,
  [obstacle, stage]: readonly number[],
  ends: readonly Float64Array[],
  level: number,
): void {
  const { dimension } = cloud.measure;
  const motions = [1, 0].map((share) => ends[0].map((_, axis) => share * cloud.motion(stage, axis)));
  const chord = ends.map((end, i) => end.map((entry, axis) => entry + motions[i][axis]));
  const plane = new SeparatingPlane(dimension);
  plane.fit(cloud, stage, cloud.shape, chord, level, stage === 1);
  for (let end = stage === 1 ? 1 : 0; end <= 1; end++) {
    plane.normal.forEach((slope, axis) => rows.term((stage - 2 + end) * dimension + axis, slope));
    names.rows[rows.end(-plane.valueAt(motions[end]), Infinity)] = `between_${obstacle}_${stage}_${end}`;
  }
}

/** The constraint as it stands, not convexified, for a nonlinear solver. */
export function createRiskConstraint(options: RiskConstraintOptions): RiskConstraint {
  parse(constraintSchema, options, FIELD);
  const samples = readMatrix(options.samples, `${FIELD}.samples`);
  const dimension = samples.shape[1];
  const [measure, [threshold]] = readTerms(options, 1, dimension);
  const cloud = readCloud(options.shape, [toNested(samples)], FIELD, measure, 1);
  return {
    threshold,
    evaluate: (position) => {
      const gradient = new Float64Array(dimension);
      const value = cloud.clearanceWithGradient(1, readVector(position, 'position', dimension), gradient) - threshold;
      return { value, gradient: Array.from(gradient) };
    },
  };
}

/** Linear rows that imply the risk constraints, and are tight around `positions`, for a model of the caller's own. */
export function epigraphBlock(options: EpigraphOptions): EpigraphBlock {
  const obstacles = asList(parse(blockSchema, options, FIELD).obstacles);
  const positions = readMatrix(options.positions, `${FIELD}.positions`);
  const [stages, dimension] = positions.shape;
  const [measure, thresholds] = readTerms(options, stages, dimension);
  const program = new NamedProgram(stages * dimension);
  positions.data.forEach((_, i) => (program.names.columns[i] = `p_${Math.floor(i / dimension) + 1}_${i % dimension}`));
  const encoder = directEpigraph(true);
  const { betweenStages = 'ignore', bow = 0 } = options;
  const start = options.start === undefined ? undefined : readVector(options.start, `${FIELD}.start`, dimension);
  obstacles.forEach(({ shape, samples }, obstacle) => {
    const cloud = readCloud(shape, samples, `${FIELD}.obstacles[${obstacle}]`, measure, stages);
    if (cloud.shape.partNear) {
      const expected = 'a convex one, as no linear rows imply the rest: give each part as an obstacle';
      throw new InputError(`${FIELD}.obstacles[${obstacle}].shape`, 'a shape that is not convex', expected);
    }
    thresholds.forEach((threshold, i) => {
      const constraint = Object.assign(new StageConstraint(dimension), {
        obstacle,
        stage: i + 1,
        position: i * dimension,
      });
      constraint.minorant.linearize(cloud, constraint.stage, positions.data, constraint.position, threshold);
      encoder.open(constraint);
      encoder.write(constraint, program, 1);
      const from = i > 0 ? rowOf(positions, i - 1) : start;
      if (betweenStages === 'ignore' || !from) return;
      const level = bow + (betweenStages === 'risk' ? 1 : CONTACT_ROOM) * threshold;
      writePlane(program, cloud, [obstacle, i + 1], [from, rowOf(positions, i)], level);
    });
  });
  return namedProblem(program).problem;
}
