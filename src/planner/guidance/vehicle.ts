import { pseudoInverse } from '../../math/decompose.js';
import { rowOf, transpose } from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import { dot, norm } from '../../math/vector.js';
import { type Heading, findHeading } from '../../model/lift/structure.js';
import type { Fence, Hull } from '../../route/free-space.js';
import { type LimitSet, type Slab, readLimitSet } from '../request/limit-sets.js';
import type { Settings } from '../request/settings.js';

const ROUNDING = 1e-9;
/** The headings among which a body's narrowest is sought. */
const TURNS = 72;

/** What a route needs to know of the robot, and that never changes. */
export interface Vehicle {
  /** The state that steers it in the plane. */
  readonly heading?: Heading;
  readonly hull?: Hull;
  /** The state that turns its body, if it moves sideways too. */
  readonly swivel?: number;
  /** The state limits on the position alone, in the plane, and those that bear on anything else. */
  readonly fences: readonly Fence[];
  readonly stateSlabs: readonly Slab[];
  readonly inputSet: LimitSet;
}

function splitLimits({ options, dynamics }: Settings): Pick<Vehicle, 'fences' | 'stateSlabs'> {
  const { position, stateCount, dimension } = dynamics;
  const [toNormal, toState] = [transpose(pseudoInverse(position)), transpose(position)];
  const fences: Fence[] = [];
  const { slabs } = readLimitSet(options.stateLimits ?? {}, 'planner.stateLimits', stateCount);
  const stateSlabs = slabs.filter(({ coefficients, lower, upper }) => {
    const normal = new Float64Array(dimension);
    applyInto(toNormal, coefficients, normal);
    const rest = coefficients.map((entry, i) => entry - dot(rowOf(toState, i), normal));
    if (norm(rest) > ROUNDING * norm(coefficients)) return true;
    const [x, y, least, most] = [normal[0], normal[1], lower, upper].map((entry) => entry / norm(normal));
    if (most < Infinity) fences.push([x, y, most]);
    if (least > -Infinity) fences.push([-x, -y, -least]);
    return false;
  });
  return { fences, stateSlabs };
}

export function readVehicle(settings: Settings): Vehicle {
  const { dynamics, footprint, pose } = settings;
  const heading = dynamics.dimension === 2 ? findHeading(dynamics) : undefined;
  const inputSet = readLimitSet(settings.options.inputLimits ?? {}, 'planner.inputLimits', dynamics.inputCount);
  const limits = { ...splitLimits(settings), inputSet };
  if (!footprint) return { heading, ...limits };
  const turning = rowOf(pose, 2).indexOf(1);
  if (heading && turning === heading.index && heading.sign > 0) {
    return { heading, hull: { footprint, turn: -heading.offset }, ...limits };
  }
  if (turning < 0) return { heading, hull: { footprint }, ...limits };
  const turns = Array.from({ length: TURNS }, (_, i) => (2 * Math.PI * i) / TURNS);
  const widths = turns.map((turn) => Math.max(footprint.support([0, 1], turn), footprint.support([0, -1], turn)));
  const turn = turns[widths.findIndex((width) => width <= (1 + ROUNDING) * Math.min(...widths))];
  return { heading, hull: { footprint, turn }, swivel: turning === heading?.index ? undefined : turning, ...limits };
}
