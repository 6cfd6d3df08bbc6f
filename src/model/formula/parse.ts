import jsep from 'jsep';
import { closest } from 'fastest-levenshtein';
import { InputError, describe } from '../../input/errors.js';
import type { Graph, Term } from './graph.js';
import { FUNCTIONS, Op } from './operations.js';

const FORMULA_LIMITS = { characters: 4_000, nesting: 64 } as const;
/** What a formula can refer to. */
export const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

const FOREIGN_CHARACTER = /[^\p{L}\p{N}_ \t\r\n.,()+\-*/^]/u;
const OPERATORS = new Map<string, Op>([
  ['+', Op.add],
  ['-', Op.subtract],
  ['*', Op.multiply],
  ['/', Op.divide],
  ['^', Op.pow],
]);

/** `start` is the index of a name or a call in the text. */
type Syntax = jsep.CoreExpression & { start?: number };

interface Scanner {
  index: number;
  readonly expr: string;
  readonly char: string;
  gobbleSpaces(): void;
  gobbleToken(): Syntax | false;
  gobbleExpression(): Syntax | false;
  gobbleExpressions(): Syntax[];
  gobbleTokenProperty(node: Syntax): Syntax;
  throwError(message: string): never;
}

/** jsep's parser, narrowed to arithmetic. It is a subclass because jsep's own settings are shared by all its users. */
class Parser extends (jsep as unknown as { Jsep: new (text: string) => Scanner }).Jsep {
  private depth = 0;

  constructor(
    text: string,
    private readonly field: string,
  ) {
    super(text);
  }

  fault(found: string, start: number, expected: string): InputError {
    return new InputError(this.field, `${found} at character ${start + 1}`, expected);
  }

  /** A fault in what comes next. */
  unexpected(expected: string): InputError {
    const [next] = /^([\p{L}\p{N}_]+|.)/su.exec(this.expr.slice(this.index)) ?? [];
    return this.fault(next === undefined ? 'the end' : describe(next), this.index, expected);
  }

  override throwError(message: string): never {
    if (/^(Unclosed|Expected \))/.test(message)) throw this.unexpected('")"');
    if (message.startsWith('Variable')) throw this.unexpected('an operator, such as "*"');
    if (/exponent|period/.test(message)) throw this.unexpected('a number such as 2.5 or 1e-3');
    // jsep has passed the comma or bracket that it complains of.
    if (message.startsWith('Unexpected token')) this.index--;
    throw this.unexpected('a number, a name or "("');
  }

  /** A token takes its power with it, so that a power groups from the right and binds tighter than a sign. */
  override gobbleToken(): Syntax {
    this.gobbleSpaces();
    const start = this.index;
    if (++this.depth > FORMULA_LIMITS.nesting) {
      throw this.fault('deeper nesting', start, `at most ${FORMULA_LIMITS.nesting} levels`);
    }
    let node = super.gobbleToken() || this.throwError('');
    node.start ??= start;
    this.gobbleSpaces();
    const power = ['^', '**'].find((sign) => this.expr.startsWith(sign, this.index));
    if (power) {
      this.index += power.length;
      node = { type: 'BinaryExpression', operator: '^', left: node, right: this.gobbleToken() };
    }
    this.depth--;
    return node;
  }

  override gobbleTokenProperty(node: Syntax): Syntax {
    this.gobbleSpaces();
    if (this.char === '.' || (this.char === '(' && node.start !== undefined)) throw this.unexpected('an operator');
    return super.gobbleTokenProperty(node);
  }

  /** jsep would take a space between two expressions for a comma. */
  override gobbleExpression(): Syntax {
    const node = super.gobbleExpression() as Syntax;
    if (!',)'.includes(this.char)) throw this.unexpected('an operator');
    return node;
  }

  /** Brackets hold one expression. */
  override gobbleExpressions(): Syntax[] {
    return [this.gobbleExpression()];
  }

  whole(): Syntax {
    const node = this.gobbleExpression();
    if (this.index < this.expr.length) throw this.unexpected('an operator');
    return node;
  }
}

function oneOf(kind: string, name: string, known: string[]): string {
  const nearest = known.find((other) => other.toLowerCase() === name.toLowerCase()) ?? closest(name, known);
  return `${kind} (the nearest is "${nearest}")`;
}

/** Reads a formula into `graph`. Its text is only ever compared with `names` and the known functions. */
export function parseFormula(text: string, field: string, graph: Graph, names: ReadonlyMap<string, Term>): Term {
  if (text.length > FORMULA_LIMITS.characters) {
    throw new InputError(field, `${text.length} characters`, `at most ${FORMULA_LIMITS.characters}`);
  }
  const parser = new Parser(text, field);
  const foreign = FOREIGN_CHARACTER.exec(text);
  if (foreign) throw parser.fault(describe(foreign[0]), foreign.index, 'a number, a name, or one of + - * / ^ ( ) ,');

  const valueOf = (name: string, start: number): Term => {
    const term = names.get(name) ?? (name === 'pi' ? graph.constant(Math.PI) : undefined);
    if (term !== undefined) return term;
    if (FUNCTIONS.has(name)) throw parser.fault(describe(name), start, `a call, as in ${name}(...)`);
    const expected = oneOf('a state, an input or a parameter', name, [...names.keys(), 'pi']);
    throw parser.fault(`the unknown name ${describe(name)}`, start, expected);
  };

  const call = ({ callee, arguments: operands }: jsep.CallExpression, start: number): Term => {
    if (callee.type !== 'Identifier') throw parser.fault('a call', start, 'an operator before its "("');
    const name = callee.name as string;
    const known = FUNCTIONS.get(name);
    if (!known) {
      const expected = names.has(name) ? 'an operator after it' : oneOf('a function', name, [...FUNCTIONS.keys()]);
      throw parser.fault(`the unknown function ${describe(name)}`, start, expected);
    }
    if (operands.length !== known.arity) {
      throw parser.fault(`${name} of ${operands.length}`, start, known.arity === 1 ? '1 argument' : '2 arguments');
    }
    const [a, b] = operands.map(build);
    return graph.combine(known.op, a, b);
  };

  const build = (expression: jsep.Expression): Term => {
    const node = expression as Syntax;
    const { start = 0 } = node;
    switch (node.type) {
      case 'BinaryExpression':
        return graph.combine(OPERATORS.get(node.operator) as Op, build(node.left), build(node.right));
      case 'UnaryExpression':
        return node.operator === '-' ? graph.combine(Op.negate, build(node.argument)) : build(node.argument);
      case 'CallExpression':
        return call(node, start);
      case 'Identifier':
        return valueOf(node.name, start);
      case 'Literal':
        // jsep takes true, false and null for literals, and `this` for a keyword.
        if (typeof node.value !== 'number') return valueOf(node.raw, start);
        if (!Number.isFinite(node.value)) throw parser.fault(describe(node.raw), start, 'a finite number');
        return graph.constant(node.value);
      case 'ThisExpression':
        return valueOf('this', start);
      default:
        throw parser.fault('a property', start, 'a name without "."');
    }
  };
  return build(parser.whole());
}
