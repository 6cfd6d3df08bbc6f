import type { PlannerOptions } from '../../planner/request/options.js';
import { BACKENDS, type Backend } from '../../solvers/problem.js';

export interface Configuration {
  name: string;
  options: Partial<PlannerOptions>;
}

export const cuts = (backend: Backend): Configuration => ({
  name: `${backend}, cuts`,
  options: { backend, encoding: 'cuts' },
});

export const screened = (backend: Backend): Configuration => ({
  name: `${backend}, screened epigraph`,
  options: { backend, encoding: 'epigraph', screening: true },
});

const whole = (backend: Backend): Configuration => ({
  name: `${backend}, whole epigraph`,
  options: { backend, encoding: 'epigraph', screening: false },
});

/** Cuts on DAQP, unless a user's file says otherwise. */
export const DEFAULT: Configuration = { name: 'default', options: {} };

/** The whole epigraph has thousands of variables, and takes DAQP and SCS too long to measure. */
export const CONFIGURATIONS = [...BACKENDS.map(cuts), ...BACKENDS.map(screened), whole('osqp'), whole('highs')];
