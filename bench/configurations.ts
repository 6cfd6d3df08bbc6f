import type { PlannerOptions } from '../src/planner/request/options.js';
import type { Backend } from '../src/solvers/problem.js';

export interface Configuration {
  name: string;
  options: Partial<PlannerOptions>;
}

const SPARSE_BACKENDS = ['osqp', 'highs', 'scs'] as const;

export const cuts = (backend: Backend): Configuration => ({
  name: `${backend}, cuts`,
  options: { backend, encoding: 'cuts' },
});

export const screened = (backend: Backend): Configuration => ({
  name: `${backend}, screened epigraph`,
  options: { backend, encoding: 'epigraph', screening: true },
});

export const whole = (backend: Backend): Configuration => ({
  name: `${backend}, whole epigraph`,
  options: { backend, encoding: 'epigraph', screening: false },
});

/** Cuts on DAQP, unless a user's file says otherwise. */
export const DEFAULT: Configuration = { name: 'default', options: {} };
export const ALTERNATIVES = [...SPARSE_BACKENDS.map(cuts), ...SPARSE_BACKENDS.map(screened)];
/** Too slow for more than a few steps. */
export const WHOLE = [whole('osqp'), whole('highs')];
