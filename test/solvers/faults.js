/** A WebAssembly function whose whole body is the instruction `unreachable`. */
const { trap } = new WebAssembly.Instance(
  new WebAssembly.Module(Buffer.from('0061736d0100000001040160000003020100070801047472617000000a05010300000b', 'hex')),
).exports;

/** Replaces the clock while `action` runs. */
export function withClock(now, action) {
  performance.now = now;
  try {
    return action();
  } finally {
    delete performance.now;
  }
}

/** Runs `action` so that a solver traps, deep in its own code, as soon as it asks for the clock. */
export function withTrap(action) {
  return withClock(() => (/wasm-function|wasm:\/\//.test(new Error().stack) ? trap() : 0), action);
}
