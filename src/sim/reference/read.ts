import { InputError } from '../../input/errors.js';
import { type Matrix, zeros } from '../../math/matrix.js';
import { type VectorLike, readEach, readMatrix, readVector } from '../../math/read.js';
import type { Dynamics } from '../../model/dynamics.js';
import { type PositionPath, type ReferencePath, liftToStates } from './lift.js';
import type { Curve, ReferenceDescription } from './description.js';

const CURVE_PARTS = ['centre', 'velocity', 'amplitude', 'growth', 'frequency', 'phase'] as const;

function curvePath(curve: Curve, dimension: number): PositionPath {
  const [centre, velocity, amplitude, growth, frequency, phase] = CURVE_PARTS.map((part) =>
    readEach(curve[part] ?? 0, `reference.${part}`, dimension),
  );
  const wave = (time: number, axis: number, order: number): number =>
    frequency[axis] ** order * Math.sin(frequency[axis] * time + phase[axis] + (order * Math.PI) / 2);

  return (time, axis, order) => {
    const swing = (amplitude[axis] + growth[axis] * time) * wave(time, axis, order);
    if (order === 0) return centre[axis] + velocity[axis] * time + swing;
    return (order === 1 ? velocity[axis] : 0) + swing + order * growth[axis] * wave(time, axis, order - 1);
  };
}

function readTimes(value: VectorLike): Float64Array {
  const times = readVector(value, 'reference.times');
  if (times.length === 0) throw new InputError('reference.times', 'an empty list', 'at least one time');
  const early = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  if (early < 0) return times;
  throw new InputError(`reference.times[${early}]`, String(times[early]), `more than ${times[early - 1]}`);
}

/** Straight lines between the rows of a table, at rest before the first and after the last. */
function tablePath(times: Float64Array, table: Matrix): PositionPath {
  return (time, column, order) => {
    let before = 0;
    let after = times.length - 1;
    if (time < times[before] || time >= times[after]) {
      return order === 0 ? table.get(time < times[before] ? before : after, column) : 0;
    }
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if (times[middle] <= time) before = middle;
      else after = middle;
    }
    const slope = (table.get(after, column) - table.get(before, column)) / (times[after] - times[before]);
    if (order === 0) return table.get(before, column) + slope * (time - times[before]);
    return order === 1 ? slope : 0;
  };
}

export function readReference(description: ReferenceDescription, system: Dynamics): ReferencePath {
  const { dimension, stateCount, inputCount } = system;
  if (description.type === 'curve') return liftToStates(curvePath(description, dimension), system);
  if (description.type === 'goal') {
    const goal = readVector(description.position, 'reference.position', dimension);
    const { speed, waypoints, tolerance } = description;
    if (waypoints !== undefined) {
      if (speed === undefined)
        throw new InputError('reference.speed', 'nothing', 'a speed, for the route through the waypoints');
      readMatrix(waypoints, 'reference.waypoints', undefined, dimension);
    }
    const routed = speed === undefined ? {} : { speed, waypoints };
    const rest = liftToStates((_, axis, order) => (order === 0 ? goal[axis] : 0), system);
    return { ...rest, end: { position: goal, time: 0, tolerance }, goal: { goal, ...routed } };
  }

  const times = readTimes(description.times);
  const readTable = (value: unknown, key: string, columns: number): PositionPath =>
    tablePath(
      times,
      value === undefined ? zeros(times.length, columns) : readMatrix(value, `reference.${key}`, times.length, columns),
    );
  if (description.type === 'waypoints') {
    const path = readTable(description.positions, 'positions', dimension);
    const time = times[times.length - 1];
    const position = Float64Array.from({ length: dimension }, (_, axis) => path(time, axis, 0));
    return { ...liftToStates(path, system), end: { position, time, tolerance: description.tolerance } };
  }
  const readRows = (value: unknown, key: string, columns: number): ReferencePath['state'] => {
    const path = readTable(value, key, columns);
    return (time, out) => out.forEach((_, i) => (out[i] = path(time, i, 0)));
  };
  return {
    state: readRows(description.states, 'states', stateCount),
    input: readRows(description.inputs, 'inputs', inputCount),
  };
}
