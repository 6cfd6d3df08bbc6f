import { InputError, describe } from '../input/errors.js';

/** The objects of one kind that a client has made, by number. No number is given out twice. */
export class Handles<Value extends object> {
  private readonly values = new Map<unknown, Value>();
  private count = 0;

  constructor(
    readonly kind: string,
    private readonly maker: string,
    private readonly most: number,
  ) {}

  /** Returns the answer to the client, such as `{ planner: 1 }`. */
  async add(make: () => Value | Promise<Value>): Promise<Record<string, number>> {
    if (this.values.size >= this.most) {
      throw new InputError(this.kind, `${this.most} in use`, 'fewer: dispose of those that are done with');
    }
    const value = await make();
    this.values.set(++this.count, value);
    return { [this.kind]: this.count };
  }

  get(handle: unknown, field: string = this.kind): Value {
    const value = this.values.get(handle);
    if (value) return value;
    throw new InputError(field, describe(handle), `a number that ${this.maker} gave, and that is not disposed of`);
  }

  dispose(handle: unknown): void {
    (this.get(handle) as { dispose?(): void }).dispose?.();
    this.values.delete(handle);
  }
}
