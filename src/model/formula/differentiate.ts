import { type Graph, ONE, type Term, ZERO } from './graph.js';
import { Op } from './operations.js';

/** The derivative of an operation, from those of its operands. At a kink it is the mean of the two slopes. */
function chainRule(g: Graph, term: Term, da: Term, db: Term): Term {
  const [op, a, b] = [g.ops[term], g.left[term], g.right[term]];
  const square = (x: Term): Term => g.multiply(x, x);
  const times = (slope: Term): Term => g.multiply(slope, da);
  const minus = (x: Term): Term => g.combine(Op.negate, x);
  const half = (x: Term): Term => g.multiply(g.constant(0.5), x);
  switch (op) {
    case Op.add:
    case Op.subtract:
    case Op.negate:
      return g.combine(op, da, db);
    case Op.multiply:
      return g.add(times(b), g.multiply(a, db));
    case Op.divide:
      return g.divide(g.subtract(da, g.multiply(term, db)), b);
    case Op.sin:
      return times(g.combine(Op.cos, a));
    case Op.cos:
      return times(minus(g.combine(Op.sin, a)));
    case Op.tan:
      return times(g.add(ONE, square(term)));
    case Op.sqrt:
      return times(g.divide(g.constant(0.5), term));
    case Op.exp:
      return times(term);
    case Op.log:
      return g.divide(da, a);
    case Op.pow: {
      const byBase = times(g.multiply(b, g.combine(Op.pow, a, g.subtract(b, ONE))));
      return g.add(byBase, g.multiply(g.multiply(term, g.combine(Op.log, a)), db));
    }
    case Op.asin:
    case Op.acos:
      return g.divide(op === Op.asin ? da : minus(da), g.combine(Op.sqrt, g.subtract(ONE, square(a))));
    case Op.atan:
      return g.divide(da, g.add(ONE, square(a)));
    case Op.atan2:
      return g.divide(g.subtract(times(b), g.multiply(a, db)), g.add(square(a), square(b)));
    case Op.sinh:
      return times(g.combine(Op.cosh, a));
    case Op.cosh:
      return times(g.combine(Op.sinh, a));
    case Op.tanh:
      return times(g.subtract(ONE, square(term)));
    case Op.abs:
      return times(g.combine(Op.sign, a));
    case Op.min:
    case Op.max: {
      const lead = g.combine(Op.sign, op === Op.max ? g.subtract(a, b) : g.subtract(b, a));
      return g.add(times(half(g.add(ONE, lead))), g.multiply(half(g.subtract(ONE, lead)), db));
    }
    case Op.hypot:
      return g.divide(g.add(times(a), g.multiply(b, db)), term);
    default:
      return ZERO;
  }
}

/** The derivatives of `results` by `variables`, row by row. */
export function differentiate(graph: Graph, results: readonly Term[], variables: readonly Term[]): Term[] {
  const operations = graph.partsOf(results).filter((term) => !graph.isLeaf(term));
  const slopes = new Int32Array(graph.ops.length);
  const columns = variables.map((variable) => {
    slopes.fill(ZERO)[variable] = ONE;
    for (const term of operations) {
      const da = slopes[graph.left[term]];
      const db = slopes[graph.right[term]];
      if (da !== ZERO || db !== ZERO) slopes[term] = chainRule(graph, term, da, db);
    }
    return results.map((term) => slopes[term]);
  });
  return results.flatMap((_, row) => columns.map((column) => column[row]));
}
