/** A set in the obstacle's own frame. It is convex, unless it has `partNear`. */
export interface Shape {
  /**
   * Signed distance, negative inside. Fills `gradient` with a unit subgradient, also at an edge or the centre.
   * For a shape that is not convex it is the least over the convex parts outside, and at most that inside.
   */
  distance(point: Float64Array, gradient?: Float64Array): number;
  /** The convex part that is nearest to the point, in the same frame. A part never changes. */
  partNear?(point: Float64Array): Shape;
}
