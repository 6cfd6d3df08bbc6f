/** A convex set in the obstacle's own frame. */
export interface Shape {
  /** Signed distance, negative inside. Fills `gradient` with a unit subgradient, also at an edge or the centre. */
  distance(point: Float64Array, gradient?: Float64Array): number;
}
