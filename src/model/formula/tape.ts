import type { Graph, Term } from './graph.js';
import { Op, execute } from './operations.js';

/** Some terms of a graph as a list of instructions, which runs without allocating. */
export class Tape {
  /** The variables, which the caller sets; then the constants, and each instruction's result. */
  readonly registers: Float64Array;
  /** The register of each result. */
  private readonly outputs: Int32Array;
  private readonly code: Int32Array;
  private readonly firstComputed: number;

  constructor(graph: Graph, results: readonly Term[], variableCount: number) {
    const { ops, left, right } = graph;
    const parts = graph.partsOf(results);
    const constants = parts.filter((term) => ops[term] === Op.constant);
    const operations = parts.filter((term) => !graph.isLeaf(term));
    const places = new Int32Array(ops.length);
    for (const term of parts) if (ops[term] === Op.variable) places[term] = left[term];
    [...constants, ...operations].forEach((term, i) => (places[term] = variableCount + i));
    this.firstComputed = variableCount + constants.length;
    this.registers = new Float64Array(this.firstComputed + operations.length);
    for (const term of constants) this.registers[places[term]] = left[term];
    this.code = Int32Array.from(operations.flatMap((term) => [ops[term], places[left[term]], places[right[term]]]));
    this.outputs = Int32Array.from(results, (term) => places[term]);
  }

  run(): void {
    execute(this.code, this.registers, this.firstComputed);
  }

  /** Copies `count` results into `out`, from number `first` on. False if one is not finite. */
  read(first: number, count: number, out: Float64Array): boolean {
    const { registers, outputs } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += out[i] = registers[outputs[first + i]];
    return sum - sum === 0;
  }
}
