import type { NdArray } from 'ndarray';
import { InputError, describe, isList } from '../../input/errors.js';
import { isNdArray } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { badNumberError, checkCount, isUsableNumber, readMatrix } from '../../math/read.js';
import { loadList, loadStage } from '../../risk/load-samples.js';
import type { Scatter } from '../../risk/scatter.js';

/** K x N x d numbers for stages 1 to K: nested lists, an `ndarray`, or one flat typed array in that order. */
export type SamplesLike = readonly (readonly ArrayLike<number>[])[] | NdArray | Float64Array | Float32Array;

/** Prepares the scatter for a count of samples, or refuses it. */
export type Reserve = (count: number) => void;

/** Fills a scatter from one flat list of K x N x d numbers. */
export function loadFlat(flat: Float64Array, field: string, scatter: Scatter): void {
  const { dimension } = scatter;
  const length = scatter.count * dimension;
  for (let stage = 0; stage < scatter.stages; stage++) {
    if (loadStage(scatter, stage + 1, flat, stage * length) <= LIMITS.magnitude) continue;
    flat.subarray(stage * length, (stage + 1) * length).forEach((entry, i) => {
      if (isUsableNumber(entry)) return;
      throw badNumberError(entry, `${field}[${stage}][${Math.floor(i / dimension)}][${i % dimension}]`);
    });
  }
}

function readNested(given: readonly unknown[], field: string, scatter: Scatter, reserve: Reserve): void {
  const { dimension } = scatter;
  // MATLAB drops the stage axis of a horizon of one.
  const stages = scatter.stages === 1 && given.length !== 1 ? [given] : given;
  if (stages.length !== scatter.stages) {
    throw new InputError(field, describe(given), `${scatter.stages} stages of samples, one for each of stages 1 to K`);
  }
  const first = stages[0];
  const isRegular = isList(first) && isList(first[0]);
  const count = isRegular ? first.length : readMatrix(first, `${field}[0]`, undefined, dimension).shape[0];
  reserve(count);
  for (let stage = 0; stage < stages.length; stage++) {
    const points = stages[stage];
    if (loadList(scatter, stage + 1, points) <= LIMITS.magnitude) continue;
    // The careful reader takes the rarer forms, and names what is wrong.
    const { data } = readMatrix(points, `${field}[${stage}]`, count, dimension);
    loadStage(scatter, stage + 1, data, 0);
  }
}

function readNdArray(array: NdArray, field: string, scatter: Scatter, reserve: Reserve): void {
  const { dimension } = scatter;
  const [stages, count, width] = array.shape;
  if (array.shape.length !== 3 || stages !== scatter.stages || width !== dimension) {
    throw new InputError(
      field,
      `an ndarray of shape ${array.shape.join(' x ')}`,
      `${scatter.stages} x N x ${dimension}`,
    );
  }
  reserve(count);
  const { data, stride, offset } = array;
  const isContiguous = stride[0] === count * width && stride[1] === width && stride[2] === 1;
  if (data instanceof Float64Array && isContiguous) return loadFlat(data.subarray(offset), field, scatter);
  const { points } = scatter;
  for (let stage = 0, to = 0; stage < stages; stage++) {
    for (let sample = 0; sample < count; sample++) {
      for (let i = 0; i < dimension; i++) {
        const coordinate: unknown = array.get(stage, sample, i);
        points[to++] = typeof coordinate === 'number' ? coordinate : NaN;
      }
    }
  }
  loadFlat(points, field, scatter);
}

function readTyped(flat: Float64Array | Float32Array, field: string, scatter: Scatter, reserve: Reserve): void {
  const { stages, dimension } = scatter;
  const count = flat.length / (stages * dimension);
  if (!Number.isInteger(count)) throw new InputError(field, describe(flat), `${stages} x N x ${dimension} numbers`);
  reserve(count);
  if (flat instanceof Float64Array) return loadFlat(flat, field, scatter);
  scatter.points.set(flat);
  loadFlat(scatter.points, field, scatter);
}

/** Reads K x N x d samples, in any of their forms, into a scatter. */
export function readSamples(samples: unknown, field: string, scatter: Scatter, reserve: Reserve): void {
  if (Array.isArray(samples)) readNested(samples, field, scatter, reserve);
  else if (samples instanceof Float64Array || samples instanceof Float32Array)
    readTyped(samples, field, scatter, reserve);
  else if (isNdArray(samples)) readNdArray(samples as NdArray, field, scatter, reserve);
  else throw new InputError(field, describe(samples), 'K x N x d numbers');
}

/** Refuses a count of samples that is out of range. `coordinates` counts those of the whole request. */
export function checkSampleCount(count: number, coordinates: number, field: string): void {
  if (count < 1) throw new InputError(field, 'no samples', 'at least one per stage');
  checkCount(count, LIMITS.samples, field, 'samples per stage');
  checkCount(coordinates, LIMITS.sampleCoordinates, field, 'sample coordinates in all');
}
