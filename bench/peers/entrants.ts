import { type Configuration, DEFAULT, screened } from '../../src/studies/bench/configurations.js';
import type { Form } from '../loops/workload.js';

export interface Peer {
  name: string;
  library: 'cvxpy' | 'casadi';
  /** For the planner's constructor in Python. `margin` is in metres. */
  options: { solver?: string; settings: object; margin: number };
  /** The share of the loops that it flies. */
  share: number;
}

export const FORECAST = { ...DEFAULT, name: 'default, forecast form', form: 'forecast' } as const;

/** This package, called from JavaScript. */
export const OURS: (Configuration & { form?: Form })[] = [DEFAULT, FORECAST, screened('osqp')];
export const OUR_CLIENT = { name: 'default, from Python', library: 'drp', options: { forecast: false } };
export const FORECAST_CLIENT = { name: 'forecast form, from Python', library: 'drp', options: { forecast: true } };

// Each is tuned to be faster than with its default settings, and has a margin for its solver's error.
const CVXPY_OSQP: Peer = {
  name: 'CVXPY, OSQP',
  library: 'cvxpy',
  options: { solver: 'OSQP', settings: { eps_abs: 1e-3, eps_rel: 1e-3, max_iter: 4000 }, margin: 0.03 },
  share: 1 / 8,
};

export const CVXPY_CLARABEL: Peer = {
  name: 'CVXPY, Clarabel',
  library: 'cvxpy',
  options: {
    solver: 'CLARABEL',
    settings: { iterative_refinement_enable: false, tol_gap_rel: 1e-5, tol_feas: 1e-6 },
    margin: 1e-4,
  },
  share: 1,
};

const CASADI_IPOPT: Peer = {
  name: 'CasADi, IPOPT',
  library: 'casadi',
  options: {
    settings: {
      tol: 1e-5,
      constr_viol_tol: 1e-6,
      max_iter: 200,
      mumps_pivot_order: 0,
      mumps_permuting_scaling: 0,
      mumps_scaling: 0,
    },
    margin: 1e-5,
  },
  share: 1 / 8,
};

export const PEERS = [CVXPY_CLARABEL, CVXPY_OSQP, CASADI_IPOPT];

const FROM_NEARBY = { tol: 1e-2, mu_init: 1e-3, bound_push: 1e-4, max_iter: 200 };

/** On the unicycle's loop. `compiles` turns the model's functions into C, which needs a compiler on the PATH. */
export const SHOOTING_PEERS = [
  { name: 'CasADi, fatrop', solver: 'fatrop', compiles: true, margin: 1e-4, settings: FROM_NEARBY },
  {
    name: 'CasADi, IPOPT',
    solver: 'ipopt',
    compiles: false,
    margin: 1e-4,
    settings: { ...CASADI_IPOPT.options.settings, ...FROM_NEARBY, sb: 'yes' },
  },
];
