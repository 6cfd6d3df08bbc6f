import { LinearForm } from './linear-form.js';
import type { Path } from './layout.js';

/** Which limit, for a diagnosis. */
export interface LimitLabel {
  /** The field that set the upper limit. */
  readonly field: string;
  readonly lowerField?: string;
  readonly stage: number;
  /** Limits on inputs are hard. The others give way when no plan meets everything. */
  readonly isSoft: boolean;
}

/** lower <= form <= upper. */
export class LinearLimit {
  constructor(
    readonly form: LinearForm,
    public lower: number,
    public upper: number,
    readonly label: LimitLabel,
  ) {}

  /** Negative within the limits. */
  excess(path: Path): number {
    const value = this.form.valueAt(path);
    const above = value - this.upper;
    const below = this.lower - value;
    return above > below ? above : below;
  }

  isNearerUpper(path: Path): boolean {
    const value = this.form.valueAt(path);
    return value - this.upper >= this.lower - value;
  }

  fieldAt(path: Path): string {
    return this.isNearerUpper(path) ? this.label.field : (this.label.lowerField ?? this.label.field);
  }
}

/** The Euclidean norm of `parts` <= upper. */
export class NormLimit {
  /** All the parts' terms together, as a measure of the limit's scale. */
  readonly form: LinearForm;

  constructor(
    readonly parts: readonly LinearForm[],
    readonly upper: number,
    readonly label: LimitLabel,
    /** Its place among the planner's norm limits, where the same limit a stage later comes next. */
    readonly index: number,
  ) {
    this.form = parts.reduce((sum, part) => sum.addForm(part, 1 / parts.length), new LinearForm());
  }

  excess(path: Path): number {
    let square = 0;
    for (const part of this.parts) square += part.valueAt(path) ** 2;
    return Math.sqrt(square) - this.upper;
  }

  /** The unit vector along the parts at `path`. Their sum in it equals the norm there, and is nowhere above it. */
  normalAt(path: Path): number[] {
    const length = this.excess(path) + this.upper;
    return this.parts.map((part) => part.valueAt(path) / length);
  }

  fieldAt(): string {
    return this.label.field;
  }
}

export type Limit = LinearLimit | NormLimit;
