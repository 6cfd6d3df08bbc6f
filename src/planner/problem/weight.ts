import { type Matrix, rowOf } from '../../math/matrix.js';
import { LinearForm } from '../request/linear-form.js';
import type { Path } from '../request/layout.js';

/** A weight matrix that applies at several places along the path. */
export class Weight {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];

  constructor(
    readonly matrix: Matrix,
    readonly places: readonly number[],
  ) {
    this.refresh();
  }

  /** Takes the matrix's present entries. */
  refresh(): void {
    const { matrix } = this;
    const size = matrix.shape[0];
    this.rows.length = this.columns.length = this.values.length = 0;
    matrix.data.forEach((value, at) => {
      if (value === 0) return;
      this.rows.push(Math.floor(at / size));
      this.columns.push(at % size);
      this.values.push(value);
    });
  }

  /** The sum of e' W e over the places, with e the path's error there. */
  squares(path: Path, target: Path, places: readonly number[] = this.places): number {
    let sum = 0;
    for (let i = 0; i < this.values.length; i++) {
      const row = this.rows[i];
      const column = this.columns[i];
      let products = 0;
      for (let j = 0; j < places.length; j++) {
        const at = places[j];
        products += (path[at + row] - target[at + row]) * (path[at + column] - target[at + column]);
      }
      sum += this.values[i] * products;
    }
    return sum;
  }

  addGradient(path: Path, target: Path, gradient: Path): void {
    const { places } = this;
    for (let i = 0; i < this.values.length; i++) {
      const row = this.rows[i];
      const column = this.columns[i];
      const factor = 2 * this.values[i];
      for (let j = 0; j < places.length; j++) {
        const at = places[j];
        gradient[at + row] += factor * (path[at + column] - target[at + column]);
      }
    }
  }

  /** The entries of W e. */
  forms(places: readonly number[] = this.places): LinearForm[] {
    const rows = Array.from({ length: this.matrix.shape[0] }, (_, i) => rowOf(this.matrix, i));
    return places
      .flatMap((at) => rows.map((row) => new LinearForm().add(at, row)))
      .filter(({ entries }) => entries.length);
  }
}
