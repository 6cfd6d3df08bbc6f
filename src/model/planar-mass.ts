/** A mass in the plane that commands its acceleration. Its state is (x, y, vx, vy). */
// prettier-ignore
export const PLANAR_MASS = {
  A: [[0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0], [0, 0, 0, 0]],
  B: [[0, 0], [0, 0], [1, 0], [0, 1]],
  position: [[1, 0, 0, 0], [0, 1, 0, 0]],
};
