// prettier-ignore
export const Op = {
  add: 0, subtract: 1, multiply: 2, divide: 3, negate: 4, sin: 5, cos: 6, tan: 7, sqrt: 8, exp: 9, log: 10, pow: 11,
  asin: 12, acos: 13, atan: 14, atan2: 15, sinh: 16, cosh: 17, tanh: 18, abs: 19, sign: 20, min: 21, max: 22, hypot: 23,
  constant: 24, variable: 25,
} as const;
export type Op = (typeof Op)[keyof typeof Op];

const UNARY = 'sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs sign'.split(' ');
const BINARY = 'atan2 min max hypot pow'.split(' ');

/** What a formula may call. */
export const FUNCTIONS: ReadonlyMap<string, { op: Op; arity: number }> = new Map(
  [...UNARY, ...BINARY].map((name) => [name, { op: Op[name as keyof typeof Op], arity: UNARY.includes(name) ? 1 : 2 }]),
);

/** Writes an operation's value. The cases are `Op`'s numbers written out, as only literals make a jump table. */
// prettier-ignore
export function operate(op: number, r: Float64Array, left: number, right: number, to: number): void {
  const a = r[left];
  const b = r[right];
  switch (op) {
    case 0: r[to] = a + b; break;
    case 1: r[to] = a - b; break;
    case 2: r[to] = a * b; break;
    case 3: r[to] = a / b; break;
    case 4: r[to] = -a; break;
    case 5: r[to] = Math.sin(a); break;
    case 6: r[to] = Math.cos(a); break;
    case 7: r[to] = Math.tan(a); break;
    case 8: r[to] = Math.sqrt(a); break;
    case 9: r[to] = Math.exp(a); break;
    case 10: r[to] = Math.log(a); break;
    case 11: r[to] = a ** b; break;
    case 12: r[to] = Math.asin(a); break;
    case 13: r[to] = Math.acos(a); break;
    case 14: r[to] = Math.atan(a); break;
    case 15: r[to] = Math.atan2(a, b); break;
    case 16: r[to] = Math.sinh(a); break;
    case 17: r[to] = Math.cosh(a); break;
    case 18: r[to] = Math.tanh(a); break;
    case 19: r[to] = Math.abs(a); break;
    case 20: r[to] = Math.sign(a); break;
    case 21: r[to] = Math.min(a, b); break;
    case 22: r[to] = Math.max(a, b); break;
    case 23: r[to] = Math.sqrt(a * a + b * b); break;
  }
}

/** One operation's value. */
export function apply(op: Op, a: number, b: number): number {
  const registers = Float64Array.of(a, b, 0);
  operate(op, registers, 0, 1, 2);
  return registers[2];
}
