import type { NdArray } from 'ndarray';

/** As much of an `ndarray` as the library reads, over numbers in row-major order. */
export function blockOf(data: Float64Array, shape: number[]): NdArray {
  const stride = shape.map((_, axis) => shape.slice(axis + 1).reduce((product, size) => product * size, 1));
  const get = (...index: number[]): number => data[index.reduce((at, each, axis) => at + each * stride[axis], 0)];
  return { data, shape, stride, offset: 0, get } as unknown as NdArray;
}
