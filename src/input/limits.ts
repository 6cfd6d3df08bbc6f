/** The largest sizes that are accepted. They cap memory, and lie far above what can be planned in real time. */
export const LIMITS = {
  horizon: 1_000,
  samples: 100_000,
  obstacles: 2_000,
  waypoints: 1_000,
  states: 100,
  inputs: 50,
  positionDimensions: 10,
  order: 10,
  /** Rows of a polytope or of a limit, and vertices of a polygon. */
  faces: 1_000,
  /** Entries of a request's `rows` or `costTerms`. */
  userRows: 5_000,
  /** horizon x inputs: the variables of a subproblem. */
  variables: 4_000,
  /** horizon x (states + inputs) x variables: the entries of the table that maps variables to the trajectory. */
  responseEntries: 100_000_000,
  /** Sample coordinates in one request, over all obstacles and stages. */
  sampleCoordinates: 30_000_000,
  /** Controller steps per plan. */
  holds: 1_000_000,
  /** Sample periods in a delay. Each costs a step of the model at every sample. */
  delaySteps: 10_000,
  /** The size of any number, so that squares and higher powers stay finite. */
  magnitude: 1e15,
  /** Characters in an obstacle's name. */
  nameLength: 200,
  fileBytes: 128 * 1024 * 1024,
  nesting: 32,
} as const;
