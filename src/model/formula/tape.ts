import { type Graph, ONE, type Term, ZERO } from './graph.js';
import { Op, operate } from './operations.js';

/** A sum is a b + kind c d, with `kind` 1 or -1. Any other instruction is the operation `kind` of a and b. */
interface Instruction {
  term: Term;
  isSum: boolean;
  kind: number;
  operands: [a: Term, b: Term, c: Term, d: Term];
}

const WIDTH = 5;

/** The instructions that `results` need, in an order in which they can run. */
function select(graph: Graph, results: readonly Term[]): Instruction[] {
  const { ops, left, right } = graph;
  const factors = (term: Term): [Term, Term] => (ops[term] === Op.multiply ? [left[term], right[term]] : [term, ONE]);
  const instruction = (term: Term): Instruction => {
    const sum = (first: Term, kind: number, second: Term): Instruction => ({
      term,
      isSum: true,
      kind,
      operands: [...factors(first), ...factors(second)],
    });
    if (ops[term] === Op.multiply) return sum(term, 1, ZERO);
    if (ops[term] === Op.negate) return sum(ZERO, -1, left[term]);
    if (ops[term] === Op.add || ops[term] === Op.subtract)
      return sum(left[term], ops[term] === Op.add ? 1 : -1, right[term]);
    return { term, isSum: false, kind: ops[term], operands: [left[term], right[term], ZERO, ZERO] };
  };
  const needed = new Set(results);
  const instructions: Instruction[] = [];
  for (const term of graph.partsOf(results).reverse()) {
    if (!needed.has(term) || graph.isLeaf(term)) continue;
    instructions.push(instruction(term));
    for (const operand of instructions[instructions.length - 1].operands) needed.add(operand);
  }
  // Sums get even levels and the others odd ones, so that each kind comes in long runs.
  const levels = new Int32Array(ops.length);
  for (const { term, isSum, operands } of instructions.reverse()) {
    const level = Math.max(...operands.map((operand) => levels[operand]));
    levels[term] = isSum ? level + (level % 2) : level | 1;
  }
  return instructions.sort((first, second) => levels[first.term] - levels[second.term]);
}

/**
 * Some terms of a graph as a list of instructions, which runs without allocating. Choosing an operation costs more than
 * doing it, so all sums and products take one form, and run with no choice between them.
 */
export class Tape {
  /** The variables, which the caller sets; then the constants, and each instruction's result. */
  readonly registers: Float64Array;
  /** The register of each result. */
  private readonly outputs: Int32Array;
  /** Each instruction's kind, and the registers of its operands. */
  private readonly code: Int32Array;
  /** Where in the code each run ends: one of sums, and one of others, by turns. */
  private readonly ends: Int32Array;
  private readonly firstComputed: number;

  constructor(graph: Graph, results: readonly Term[], variableCount: number) {
    const { ops, left } = graph;
    const leaves = graph.partsOf([ZERO, ONE, ...results]).filter((term) => graph.isLeaf(term));
    const constants = leaves.filter((term) => ops[term] === Op.constant);
    const instructions = select(graph, results);
    const places = new Int32Array(ops.length);
    for (const term of leaves) if (ops[term] === Op.variable) places[term] = left[term];
    [...constants, ...instructions.map(({ term }) => term)].forEach((term, i) => (places[term] = variableCount + i));
    this.firstComputed = variableCount + constants.length;
    this.registers = new Float64Array(this.firstComputed + instructions.length);
    for (const term of constants) this.registers[places[term]] = left[term];
    this.code = Int32Array.from(
      instructions.flatMap(({ kind, operands }) => [kind, ...operands.map((term) => places[term])]),
    );
    const changes = instructions.flatMap(({ isSum }, i) =>
      isSum === (instructions[i - 1]?.isSum ?? true) ? [] : [WIDTH * i],
    );
    this.ends = Int32Array.from([...changes, this.code.length]);
    this.outputs = Int32Array.from(results, (term) => places[term]);
  }

  run(): void {
    const { code, ends, registers: r } = this;
    for (let run = 0, at = 0, to = this.firstComputed; run < ends.length; run++) {
      const end = ends[run];
      if (run % 2 === 1) for (; at < end; at += WIDTH) operate(code[at], r, code[at + 1], code[at + 2], to++);
      else
        for (; at < end; at += WIDTH)
          r[to++] = r[code[at + 1]] * r[code[at + 2]] + code[at] * r[code[at + 3]] * r[code[at + 4]];
    }
  }

  /** Copies `count` results into `out`, from number `first` on. False if one is not finite. */
  read(first: number, count: number, out: Float64Array): boolean {
    const { registers, outputs } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += out[i] = registers[outputs[first + i]];
    return sum - sum === 0;
  }
}
