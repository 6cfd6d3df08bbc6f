/** A decoded image. Pixels count by rows from the top. */
export interface Image {
  readonly width: number;
  readonly height: number;
  /** The mean of a pixel's colours, from 0 for black to 1 for white. */
  shade(column: number, row: number): number;
  /** From 0 for clear to 1 for opaque, if the image says. */
  opacity?(column: number, row: number): number;
}
