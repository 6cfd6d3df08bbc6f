#include <string.h>

#include "host.h"
#include "osqp.h"

static OSQPWorkspace *work;
static int is_timed;

// The linker routes this step of every iteration through here. A limit of zero ends OSQP's loop.
void __real_update_y(OSQPWorkspace *workspace);
void __wrap_update_y(OSQPWorkspace *workspace) {
  if (is_timed && is_out_of_time()) workspace->settings->max_iter = 0;
  __real_update_y(workspace);
}

EXPORT("release") void release(void) {
  osqp_cleanup(work);
  work = NULL;
}

// Copies and factorizes the problem. P (its upper triangle) and A are by columns. Returns OSQP's error code.
EXPORT("setup")
int setup(int n, int m, c_int *P_starts, c_int *P_rows, c_float *P_values, c_int *A_starts, c_int *A_rows,
          c_float *A_values, c_float *q, c_float *lower, c_float *upper, c_float tolerance,
          c_float infeasibility_tolerance, int check_interval, int scalings, c_float first_rho, int rho_interval,
          c_float rho_change) {
  release();
  csc P = {.nzmax = P_starts[n], .m = n, .n = n, .p = P_starts, .i = P_rows, .x = P_values, .nz = -1};
  csc A = {.nzmax = A_starts[n], .m = m, .n = n, .p = A_starts, .i = A_rows, .x = A_values, .nz = -1};
  const OSQPData data = {.n = n, .m = m, .P = &P, .A = &A, .q = q, .l = lower, .u = upper};
  OSQPSettings settings;
  osqp_set_default_settings(&settings);
  settings.eps_abs = settings.eps_rel = tolerance;
  settings.eps_prim_inf = settings.eps_dual_inf = infeasibility_tolerance;
  settings.check_termination = check_interval;
  settings.scaling = scalings;
  settings.rho = first_rho;
  settings.adaptive_rho_interval = rho_interval;
  settings.adaptive_rho_tolerance = rho_change;
  settings.polish = 1;
  return osqp_setup(&work, &data, &settings);
}

// New numbers in the same sparsity pattern. Without P_values the matrices and their factor are kept.
EXPORT("update") int update(c_float *P_values, c_float *A_values, c_float *q, c_float *lower, c_float *upper) {
  if (osqp_update_lin_cost(work, q) || osqp_update_bounds(work, lower, upper)) return OSQP_DATA_VALIDATION_ERROR;
  if (P_values && osqp_update_P_A(work, P_values, NULL, 0, A_values, NULL, 0)) return OSQP_NONCVX_ERROR;
  return 0;
}

// Starts from x and y, and leaves in them the solution, or the ray that shows there is none. Returns OSQP's status.
EXPORT("solve") int solve(c_float *x, c_float *y, int max_iterations, int has_time_limit) {
  is_timed = has_time_limit;
  osqp_update_max_iter(work, max_iterations);
  osqp_warm_start(work, x, y);
  if (osqp_solve(work)) return OSQP_UNSOLVED;
  const int status = work->info->status_val;
  const int has_ray = abs(status) == OSQP_PRIMAL_INFEASIBLE_INACCURATE || abs(status) == OSQP_DUAL_INFEASIBLE_INACCURATE;
  memcpy(x, has_ray ? work->delta_x : work->solution->x, work->data->n * sizeof(c_float));
  memcpy(y, has_ray ? work->delta_y : work->solution->y, work->data->m * sizeof(c_float));
  return status;
}

EXPORT("iterations") int iterations(void) { return work->info->iter; }

// Tells this module from any other that a user might pass for it.
EXPORT("is_osqp") void is_osqp(void) {}
