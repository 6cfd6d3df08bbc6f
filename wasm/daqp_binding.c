#include <math.h>
#include <string.h>

#include "api.h"
#include "host.h"
#include "utils.h"

// DAQP ignores a row much shorter than this, so such a row is lengthened.
#define SHORTEST_ROW 1e-3

static DAQPWorkspace work;
static DAQPSettings settings;
static DAQPProblem problem;
static DAQPResult result;
static int iteration_limit, is_timed;

// The linker routes this step of every iteration through here. A limit of zero ends DAQP's inner and outer loops.
int __real_daqp_remove_blocking(DAQPWorkspace *workspace);
int __wrap_daqp_remove_blocking(DAQPWorkspace *workspace) {
  if (is_timed && is_out_of_time()) settings.iter_limit = 0;
  return __real_daqp_remove_blocking(workspace);
}

EXPORT("release") void release(void) {
  work.settings = NULL;
  free_daqp_workspace(&work);
  free_daqp_ldp(&work);
  memset(&work, 0, sizeof work);
}

// DAQP sizes its triangular factor for n active constraints, but no more can be active than there are.
static void allocate_iterates(int n, int constraints) {
  const int most_active = constraints + 1 < n ? constraints + 1 : n;
  allocate_daqp_workspace(&work, n, most_active - n);
  c_float **scratch[] = {&work.lam, &work.lam_star, &work.xldl, &work.zldl};
  for (int i = 0; i < 4; i++) *scratch[i] = realloc(*scratch[i], (n + 1) * sizeof(c_float));
}

// Makes room for up to n variables and `constraints` bounds and rows, and takes the addresses of the data.
// Without H and f the problem is one of least distance; with f alone it is linear.
EXPORT("setup")
void setup(int n, int constraints, int rows, c_float *H, c_float *f, c_float *A, c_float *lower, c_float *upper,
           int *sense, c_float *x, c_float *duals, c_float tolerance, int max_iterations) {
  release();
  daqp_default_settings(&settings);
  settings.primal_tol = settings.eta_prox = tolerance;
  iteration_limit = max_iterations + 1;
  problem = (DAQPProblem){.H = H, .f = f, .A = A, .blower = lower, .bupper = upper, .sense = sense};
  result = (DAQPResult){.x = x, .lam = duals};
  work.settings = &settings;
  allocate_iterates(n, constraints);
  allocate_daqp_ldp(&work, n, constraints, constraints - rows, H != NULL, f != NULL);
}

// Spreads sparse rows over DAQP's dense matrix, in the variables u of x = scale * u + centre, and moves their limits
// to match. Row i has the entries spans[2 i] up to spans[2 i + 1]. Returns 0 if an entry is malformed.
EXPORT("spread_rows")
int spread_rows(int n, int bounds, int rows, const int *spans, const int *columns, const c_float *values,
                const c_float *scale, const c_float *centre, c_float *gains) {
  memset(problem.A, 0, rows * n * sizeof(c_float));
  for (int i = 0; i < rows; i++) {
    c_float *row = problem.A + i * n, shift = 0, squares = 0;
    for (int k = spans[2 * i], end = spans[2 * i + 1], previous = -1; k < end; previous = columns[k++]) {
      const int j = columns[k];
      if (j <= previous || j >= n) return 0;
      const c_float entry = row[j] = values[k] * scale[j];
      squares += entry * entry;
      shift += values[k] * centre[j];
    }
    if (!isfinite(squares)) return 0;
    const c_float gain = gains[i] = squares > 0 && sqrt(squares) < SHORTEST_ROW ? SHORTEST_ROW / sqrt(squares) : 1;
    if (gain != 1)
      for (int j = 0; j < n; j++) row[j] *= gain;
    c_float *lower = problem.blower + bounds + i, *upper = problem.bupper + bounds + i;
    if (*lower > -DAQP_INF) *lower = gain * (*lower - shift);
    if (*upper < DAQP_INF) *upper = gain * (*upper - shift);
  }
  return 1;
}

// Writes what proves a verdict: a ray of the duals, the duals that pass the cutoff, or a ray along which the cost falls.
static void write_certificate(int flag) {
  memset(result.lam, 0, problem.m * sizeof(c_float));
  if (flag == DAQP_EXIT_UNBOUNDED) {
    for (int j = 0; j < problem.n; j++) result.x[j] = work.x[j] - work.xold[j];
  } else if (work.sing_ind != DAQP_EMPTY_IND) {
    for (int i = 0; i <= work.sing_ind; i++) result.lam[work.WS[i]] = work.lam_star[i] * work.scaling[work.WS[i]];
  } else {
    ldp2qp_solution(&work);
    memcpy(result.x, work.x, problem.n * sizeof(c_float));
    for (int i = 0; i < work.n_active; i++) result.lam[work.WS[i]] = work.lam_star[i];
  }
}

// The first `bounds` constraints are on single variables. Returns DAQP's exit flag.
EXPORT("solve") int solve(int n, int bounds, int rows, int is_new_hessian, int has_time_limit, c_float cutoff) {
  problem.n = n;
  problem.ms = bounds;
  problem.m = bounds + rows;
  settings.iter_limit = iteration_limit;
  is_timed = has_time_limit;
  result.iter = 0;

  int changes = DAQP_UPDATE_M | DAQP_UPDATE_v | DAQP_UPDATE_d | DAQP_UPDATE_sense;
  // Proximal iterations, which a singular Hessian needs, alter the factor as they go.
  if (is_new_hessian || work.n_prox > 0) changes |= DAQP_UPDATE_Rinv;
  const int flag = daqp_update_ldp(changes, &work, &problem);
  // An equality that contradicts the others has been left inactive, and yields a certificate when it is taken in.
  if (flag < 0 && flag != DAQP_EXIT_OVERDETERMINED_INITIAL) return flag;

  // DAQP's own objective is the problem's plus |v|^2 / 2, and bounds it from below only without proximal terms.
  for (int j = 0; work.v != NULL && j < n; j++) cutoff += work.v[j] * work.v[j] / 2;
  settings.fval_bound = work.n_prox == 0 && cutoff < DAQP_INF ? cutoff : DAQP_INF;

  if (work.n_prox > 0) daqp_set_primal_start(&work, result.x);
  else memset(work.u, 0, n * sizeof(c_float));
  daqp_solve(&result, &work);

  // At a limit DAQP leaves its iterate in its own coordinates.
  if (result.exitflag == DAQP_EXIT_ITERLIMIT) {
    if (work.n_prox == 0) ldp2qp_solution(&work);
    memcpy(result.x, work.n_prox > 0 ? work.xold : work.x, n * sizeof(c_float));
    memset(result.lam, 0, problem.m * sizeof(c_float));
  }
  if (result.exitflag == DAQP_EXIT_INFEASIBLE || result.exitflag == DAQP_EXIT_UNBOUNDED)
    write_certificate(result.exitflag);
  return result.exitflag;
}

EXPORT("iterations") int iterations(void) { return result.iter; }

// Tells this module from any other that a user might pass for it.
EXPORT("is_daqp") void is_daqp(void) {}
