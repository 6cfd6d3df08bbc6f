const NEARLY_TIGHTEST = 0.9;

/** How a robot may move on a route: within its limits, with something left for steering back to it. */
export interface Agility {
  /** Metres a second, forwards and backwards. A robot that does not steer has no need of reversing. */
  readonly speed: number;
  readonly reverseSpeed: number;
  /** Metres a second squared. */
  readonly acceleration: number;
  readonly braking: number;
  /** Whether it goes the way that it faces. */
  readonly steers: boolean;
  /** Radians a second on the spot, or 0; and how fast that rate may change. */
  readonly spin: number;
  readonly spinAcceleration: number;
  /** Metres. It is 0 unless the robot steers and cannot turn on the spot. */
  readonly turningRadius: number;
  /** The largest curvature at `speed`, at half of it, at a quarter and so on. */
  readonly curvatures: readonly number[];
}

/** The speed at which a bend can be taken. Between two entries of the table it follows a power law. */
export function speedInBend({ speed, curvatures }: Agility, curvature: number): number {
  // A car gains nothing by slowing for a bend that is at the stop of its steering.
  curvature = Math.min(curvature, NEARLY_TIGHTEST * curvatures[curvatures.length - 1]);
  const slower = curvatures.findIndex((most) => most >= curvature);
  if (slower <= 0) return speed;
  const share = Math.log(curvature / curvatures[slower - 1]) / Math.log(curvatures[slower] / curvatures[slower - 1]);
  return speed / 2 ** (slower - 1 + share);
}
