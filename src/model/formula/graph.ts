import { InputError } from '../../input/errors.js';
import { Op, apply } from './operations.js';

/** An expression, as its index in a graph. Its operands have lower ones. */
export type Term = number;

export const ZERO: Term = 0;
export const ONE: Term = 1;

/** In a model's formulas and all their derivatives. */
const MOST_TERMS = 500_000;

/** Expressions that are simplified as they are built, with each distinct one held once. */
export class Graph {
  readonly ops: Op[] = [];
  /** An operation's operands, which are the same if it has one; a constant's value; a variable's index. */
  readonly left: number[] = [];
  readonly right: number[] = [];
  private readonly known = new Map<string, Term>();

  /** `field` is named if the graph outgrows its limit. */
  constructor(private readonly field: string) {
    this.constant(0);
    this.constant(1);
  }

  constant(value: number): Term {
    return this.intern(Op.constant, value, 0);
  }

  variable(index: number): Term {
    return this.intern(Op.variable, index, 0);
  }

  isLeaf(term: Term): boolean {
    return this.ops[term] >= Op.constant;
  }

  add(a: Term, b: Term): Term {
    return this.combine(Op.add, a, b);
  }

  subtract(a: Term, b: Term): Term {
    return this.combine(Op.subtract, a, b);
  }

  multiply(a: Term, b: Term): Term {
    return this.combine(Op.multiply, a, b);
  }

  divide(a: Term, b: Term): Term {
    return this.combine(Op.divide, a, b);
  }

  combine(op: Op, a: Term, b: Term = a): Term {
    const { ops, left } = this;
    if (ops[a] === Op.constant && ops[b] === Op.constant) return this.constant(apply(op, left[a], left[b]));
    const commutes = op === Op.add || op === Op.multiply;
    if (commutes && a > b) return this.combine(op, b, a);
    return this.simplified(op, a, b) ?? this.intern(op, a, b);
  }

  /** The terms that `results` are made of, themselves included, with operands first. */
  partsOf(results: readonly Term[]): Term[] {
    const isUsed = new Uint8Array(this.ops.length);
    for (const term of results) isUsed[term] = 1;
    const parts: Term[] = [];
    for (let term = isUsed.length - 1; term >= 0; term--) {
      if (!isUsed[term]) continue;
      parts.push(term);
      if (!this.isLeaf(term)) isUsed[this.left[term]] = isUsed[this.right[term]] = 1;
    }
    return parts.reverse();
  }

  /** `results`, with each of `variables` replaced by its entry in `values`. */
  substitute(results: readonly Term[], variables: readonly Term[], values: readonly Term[]): Term[] {
    const images = new Map(variables.map((variable, i) => [variable, values[i]]));
    const imageOf = (term: Term): Term => images.get(term) ?? term;
    for (const term of this.partsOf(results)) {
      if (this.isLeaf(term)) continue;
      images.set(term, this.combine(this.ops[term], imageOf(this.left[term]), imageOf(this.right[term])));
    }
    return results.map(imageOf);
  }

  /** ZERO and ONE are the lowest terms, so they come first in a sum or a product. */
  private simplified(op: Op, a: Term, b: Term): Term | undefined {
    const isNegated = (term: Term): boolean => this.ops[term] === Op.negate;
    switch (op) {
      case Op.add:
        if (a === ZERO) return b;
        if (isNegated(b)) return this.subtract(a, this.left[b]);
        return isNegated(a) ? this.subtract(b, this.left[a]) : undefined;
      case Op.subtract:
        if (b === ZERO) return a;
        return a === ZERO ? this.combine(Op.negate, b) : undefined;
      case Op.multiply:
        if (a === ZERO) return ZERO;
        // A sum takes in the sign for nothing.
        if (isNegated(a)) return this.combine(Op.negate, this.multiply(this.left[a], b));
        if (isNegated(b)) return this.combine(Op.negate, this.multiply(a, this.left[b]));
        return a === ONE ? b : undefined;
      case Op.divide:
        return a === ZERO || b === ONE ? a : undefined;
      case Op.negate:
        return isNegated(a) ? this.left[a] : undefined;
      case Op.pow:
        return this.ops[b] === Op.constant ? this.smallPower(a, this.left[b]) : undefined;
      default:
        return undefined;
    }
  }

  /** Products are many times faster than a general power. */
  private smallPower(base: Term, exponent: number): Term | undefined {
    if (exponent === 0.5) return this.combine(Op.sqrt, base);
    if (!Number.isInteger(exponent) || Math.abs(exponent) > 8) return undefined;
    let product = ONE;
    for (let i = 0; i < Math.abs(exponent); i++) product = this.multiply(product, base);
    return exponent < 0 ? this.divide(ONE, product) : product;
  }

  private intern(op: Op, left: number, right: number): Term {
    const key = `${op} ${left} ${right}`;
    const found = this.known.get(key);
    if (found !== undefined) return found;
    const term = this.ops.length;
    if (term === MOST_TERMS) {
      throw new InputError(this.field, 'more operations', `at most ${MOST_TERMS}, with those of the derivatives`);
    }
    this.ops.push(op);
    this.left.push(left);
    this.right.push(right);
    this.known.set(key, term);
    return term;
  }
}
