/** A mass in the plane under kp = 9 and kd = 6, sampled at 1 kHz. */
export const BASELINE = {
  system: {
    A: [
      [0, 0, 1, 0],
      [0, 0, 0, 1],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ],
    B: [
      [0, 0],
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    noise: [
      [0, 0],
      [0, 0],
      [0.2, 0],
      [0, 0.2],
    ],
    position: [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
    ],
  },
  gain: [
    [-9, 0, -6, 0],
    [0, -9, 0, -6],
  ],
  samplePeriod: 0.001,
};

export const WITH_L1 = { ...BASELINE, l1: { bandwidth: 50, predictorGain: 100 } };

/** Moves the mass on, in place, under a constant acceleration. */
export function moveMass(state, acceleration, time) {
  for (let axis = 0; axis < 2; axis++) {
    state[axis] += state[axis + 2] * time + (acceleration[axis] * time * time) / 2;
    state[axis + 2] += acceleration[axis] * time;
  }
}

/** Asserts that two numbers, or two lists of them, differ by at most `tolerance` in every entry. */
export function near(t, found, wanted, tolerance, message = 'is near') {
  const [first, second] = [found, wanted].map((value) => (typeof value === 'number' ? [value] : Array.from(value)));
  const isNear = first.length === second.length && first.every((entry, i) => Math.abs(entry - second[i]) <= tolerance);
  t.ok(isNear, message, { found, wanted, tolerance });
}
