/** Steps through every cell that a ray crosses, after Amanatides and Woo. All lengths are in cells. */
export class CellWalk {
  column = 0;
  row = 0;
  /** How far along the ray the present cell was entered. */
  entered = 0.5;
  private columnStep = 0;
  private rowStep = 0;
  private perColumn = 0.5;
  private perRow = 0.5;
  private nextColumn = 0.5;
  private nextRow = 0.5;

  /** `entered` counts in lengths of the direction. */
  start(x: number, y: number, directionX: number, directionY: number): void {
    this.column = Math.floor(x);
    this.row = Math.floor(y);
    this.entered = 0;
    this.columnStep = directionX > 0 ? 1 : -1;
    this.rowStep = directionY > 0 ? 1 : -1;
    this.perColumn = 1 / Math.abs(directionX);
    this.perRow = 1 / Math.abs(directionY);
    this.nextColumn = directionX === 0 ? Infinity : (this.column + (directionX > 0 ? 1 : 0) - x) / directionX;
    this.nextRow = directionY === 0 ? Infinity : (this.row + (directionY > 0 ? 1 : 0) - y) / directionY;
  }

  step(): void {
    if (this.nextColumn < this.nextRow) {
      this.entered = this.nextColumn;
      this.nextColumn += this.perColumn;
      this.column += this.columnStep;
    } else {
      this.entered = this.nextRow;
      this.nextRow += this.perRow;
      this.row += this.rowStep;
    }
  }
}
