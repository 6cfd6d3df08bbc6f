const entriesOf = (value) => (typeof value === 'object' && value ? Array.from(value).flatMap(entriesOf) : [value]);

/** Asserts that two numbers, or typed or nested lists of them, agree to a tolerance. */
export function assertClose(t, actual, expected, tolerance, message = 'agrees') {
  const [found, wanted] = [actual, expected].map(entriesOf);
  const errors = wanted.map((entry, i) => Math.abs(entry - found[i]));
  const isClose = found.length === wanted.length && errors.every((error) => error <= tolerance);
  t.ok(isClose, `${message} (off by ${Math.max(...errors).toPrecision(2)}, allowed ${tolerance.toPrecision(2)})`);
}
