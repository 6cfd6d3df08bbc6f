import type { NdArray } from 'ndarray';
import { InputError, describe, isList } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { isNdArray } from '../input/schema.js';
import { badNumberError, isUsableNumber, readMatrix } from '../math/read.js';
import type { Cloud } from '../risk/cloud.js';

/** Sizes the cloud for a count of samples, or refuses it. */
export type Reserve = (count: number) => void;

/** The quick way, for well-formed nested lists. False at the first thing that is not. */
function copyStage(stage: unknown, count: number, dimension: number, points: Float64Array, to: number): boolean {
  if (!Array.isArray(stage) || stage.length !== count) return false;
  if (dimension === 2) {
    for (let sample = 0; sample < count; sample++, to += 2) {
      const point = stage[sample];
      if (point?.length !== 2) return false;
      const x = point[0];
      const y = point[1];
      if (typeof x !== 'number' || typeof y !== 'number') return false;
      points[to] = x;
      points[to + 1] = y;
    }
    return true;
  }
  for (let sample = 0; sample < count; sample++) {
    const point = stage[sample];
    if (point?.length !== dimension) return false;
    for (let i = 0; i < dimension; i++) {
      const coordinate = point[i];
      if (typeof coordinate !== 'number') return false;
      points[to++] = coordinate;
    }
  }
  return true;
}

function copyNested(given: readonly unknown[], field: string, cloud: Cloud, reserve: Reserve): void {
  const { dimension } = cloud.measure;
  // MATLAB drops the stage axis of a horizon of one.
  const stages = cloud.stages === 1 && given.length !== 1 ? [given] : given;
  if (stages.length !== cloud.stages) {
    throw new InputError(field, describe(given), `${cloud.stages} stages of samples, one for each of stages 1 to K`);
  }
  const first = stages[0];
  const isRegular = isList(first) && isList(first[0]);
  reserve(isRegular ? first.length : readMatrix(first, `${field}[0]`, undefined, dimension).shape[0]);
  const { count, points } = cloud;
  for (let stage = 0, to = 0; stage < stages.length; stage++, to += count * dimension) {
    if (copyStage(stages[stage], count, dimension, points, to)) continue;
    points.set(readMatrix(stages[stage], `${field}[${stage}]`, count, dimension).data, to);
  }
}

function copyNdArray(array: NdArray, field: string, cloud: Cloud, reserve: Reserve): void {
  const { dimension } = cloud.measure;
  const [stages, count, width] = array.shape;
  if (array.shape.length !== 3 || stages !== cloud.stages || width !== dimension) {
    throw new InputError(field, `an ndarray of shape ${array.shape.join(' x ')}`, `${cloud.stages} x N x ${dimension}`);
  }
  reserve(count);
  const { points } = cloud;
  for (let stage = 0, to = 0; stage < stages; stage++) {
    for (let sample = 0; sample < count; sample++) {
      for (let i = 0; i < dimension; i++) {
        const coordinate: unknown = array.get(stage, sample, i);
        points[to++] = typeof coordinate === 'number' ? coordinate : NaN;
      }
    }
  }
}

function copyFlat(flat: Float64Array | Float32Array, field: string, cloud: Cloud, reserve: Reserve): void {
  const { dimension } = cloud.measure;
  const count = flat.length / (cloud.stages * dimension);
  if (!Number.isInteger(count))
    throw new InputError(field, describe(flat), `${cloud.stages} x N x ${dimension} numbers`);
  reserve(count);
  cloud.points.set(flat);
}

/** Copies K x N x d samples, in any of their forms, into a cloud. NaN and infinities are left for `settleSamples`. */
export function copySamples(samples: unknown, field: string, cloud: Cloud, reserve: Reserve): void {
  if (Array.isArray(samples)) copyNested(samples, field, cloud, reserve);
  else if (samples instanceof Float64Array || samples instanceof Float32Array) copyFlat(samples, field, cloud, reserve);
  else if (isNdArray(samples)) copyNdArray(samples as NdArray, field, cloud, reserve);
  else throw new InputError(field, describe(samples), 'K x N x d numbers');
}

/** Takes the robot's deviations off the samples, and refuses the numbers that the sums show to be unusable. */
export function settleSamples(cloud: Cloud, deviations: readonly Float64Array[] | undefined, field: string): void {
  const { count, points } = cloud;
  const { dimension } = cloud.measure;
  for (let stage = 0; stage < cloud.stages; stage++) {
    if (cloud.settle(stage + 1, deviations?.[stage]) <= LIMITS.magnitude) continue;
    for (let i = 0, first = stage * count * dimension; i < count * dimension; i++) {
      if (isUsableNumber(points[first + i])) continue;
      throw badNumberError(points[first + i], `${field}[${stage}][${Math.floor(i / dimension)}][${i % dimension}]`);
    }
  }
}
