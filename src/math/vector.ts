export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < first.length; i++) sum += first[i] * second[i];
  return sum;
}

export function norm(vector: ArrayLike<number>): number {
  return Math.sqrt(dot(vector, vector));
}

/** target += factor * source. */
export function addScaled(target: Float64Array, factor: number, source: ArrayLike<number>): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** Scales a vector to unit length, unless it is zero, and returns the length that it had. */
export function normalize(vector: Float64Array): number {
  const length = norm(vector);
  if (length > 0) for (let i = 0; i < vector.length; i++) vector[i] /= length;
  return length;
}

export function cross([x, y, z]: Float64Array, [u, v, w]: Float64Array): Float64Array {
  return Float64Array.of(y * w - z * v, z * u - x * w, x * v - y * u);
}

/** A vector in space, turned about a unit axis. */
export function rotated(vector: Float64Array, axis: Float64Array, angle: number): Float64Array {
  const result = vector.map((entry) => entry * Math.cos(angle));
  addScaled(result, Math.sin(angle), cross(axis, vector));
  addScaled(result, (1 - Math.cos(angle)) * dot(axis, vector), axis);
  return result;
}

/** Copies a short run without the view that `set` would need. */
export function copyRun(target: Float64Array, to: number, source: Float64Array, from: number, length: number): void {
  for (let i = 0; i < length; i++) target[to + i] = source[from + i];
}

/** Fills a short vector, for which `set` would cost more than the copy itself. */
export function copyInto(source: ArrayLike<number>, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = source[i];
}

/** The distance between two runs of `length` entries. */
export function runDistance(a: Float64Array, aAt: number, b: Float64Array, bAt: number, length: number): number {
  let square = 0;
  for (let i = 0; i < length; i++) {
    const difference = a[aAt + i] - b[bAt + i];
    square += difference * difference;
  }
  return Math.sqrt(square);
}

/** The buffer itself if it holds `length` entries, or else a longer copy of it. */
export function withRoom<Buffer extends Float64Array | Int32Array | Uint8Array>(
  buffer: Buffer,
  length: number,
): Buffer {
  if (length <= buffer.length) return buffer;
  const grown = new (buffer.constructor as new (size: number) => Buffer)(Math.max(length, 2 * buffer.length));
  grown.set(buffer);
  return grown;
}
