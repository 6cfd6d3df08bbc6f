"""One round of convexification a step, on the whole epigraph, compiled once with DPP parameters."""

import warnings

import cvxpy as cp
import numpy as np
from convexify import margins, minorants, side_step
from task import Array, Json, Request, Task, shifted

SLACK_UNIT = 0.1
"""Metres. In whole metres, OSQP runs into its iteration limit."""

# Every plan is judged on the true constraint, whatever the solver thinks of its accuracy.
warnings.filterwarnings("ignore", message="Solution may be inaccurate")


class CvxpyPlanner:
    def __init__(self, task: Task, solver: str, settings: Json, margin: float) -> None:
        """`margin` tightens the constraint by the solver's error."""
        self.task, self.solver, self.settings = task, solver, settings
        horizon, (state_count, input_count) = task.horizon, task.B.shape
        pairs = (len(task.shapes) * horizon, task.sample_count)
        self.state = cp.Parameter((1, state_count))
        self.reference = cp.Parameter((horizon, state_count))
        self.slopes = [cp.Parameter(pairs) for _ in task.C]
        self.offsets = cp.Parameter(pairs)

        self.inputs = cp.Variable((horizon, input_count))
        states = cp.Variable((horizon, state_count))
        eta, slacks = SLACK_UNIT * cp.Variable((pairs[0], 1)), SLACK_UNIT * cp.Variable(pairs, nonneg=True)
        positions = cp.vstack([states @ task.C.T] * len(task.shapes))
        minorant = self.offsets + sum(cp.multiply(slope, positions[:, [i]]) for i, slope in enumerate(self.slopes))
        cost = cp.sum_squares(cp.multiply(np.sqrt(task.state_weights()), states - self.reference))
        cost += cp.sum_squares(self.inputs @ np.diag(np.sqrt(task.R)))
        constraints = [
            states == cp.vstack([self.state, states[:-1]]) @ task.A.T + self.inputs @ task.B.T,
            self.inputs >= np.tile(task.lower, (horizon, 1)),
            self.inputs <= np.tile(task.upper, (horizon, 1)),
            slacks >= -minorant - eta,
            eta[:, 0] + cp.sum(slacks, axis=1) / task.tail_size <= -task.threshold / 2 - margin,
        ]
        self.problem = cp.Problem(cp.Minimize(cost), constraints)
        for parameter in self.problem.parameters():
            parameter.value = np.ones(parameter.shape)
        self.problem.get_problem_data(solver, enforce_dpp=True, canon_backend=cp.COO_CANON_BACKEND)
        self.previous = np.zeros((horizon, input_count))
        self.met: set[int] = set()

    def plan(self, request: Request) -> Array:
        self.state.value, self.reference.value = request.state[None], request.reference[1:]
        self.previous = self.choose_sides(request, shifted(self.previous))
        return self.previous

    def room(self, request: Request, inputs: Array) -> Array:
        """The least margin of each obstacle."""
        path = self.task.path(request.state, inputs)
        return np.array([margins(self.task, *pair, path).min() for pair in zip(self.task.shapes, request.samples)])

    def choose_sides(self, request: Request, start: Array) -> Array:
        """Tries the far side of each obstacle too, on the step when it first gets in the way."""
        sides: dict[int, int] = {}
        best = self.solve(request, start, sides)
        for obstacle in np.flatnonzero(self.room(request, start) < 0):
            if obstacle in self.met and best[0] < np.inf:
                continue
            self.met.add(obstacle)
            other = self.solve(request, start, {**sides, obstacle: -1})
            if other[0] < best[0]:
                best, sides[obstacle] = other, -1
        return best[1]

    def solve(self, request: Request, start: Array, sides: dict[int, int]) -> tuple[float, Array]:
        """One round from `start`. Without a solution, the cost is infinite and the inputs stay."""
        task = self.task
        path = task.path(request.state, start)
        parts = [
            minorants(task, shape, samples, side_step(task, shape, samples, path, sides.get(i, 1)))
            for i, (shape, samples) in enumerate(zip(task.shapes, request.samples))
        ]
        slopes, self.offsets.value = (np.concatenate(part) for part in zip(*parts))
        for axis, parameter in enumerate(self.slopes):
            parameter.value = slopes[..., axis]
        # OSQP 1.1 refuses an update of the upper bounds alone, so the bounds of the first equation always change.
        self.state.value = self.state.value + 1e-12
        try:
            self.problem.solve(self.solver, warm_start=True, canon_backend=cp.COO_CANON_BACKEND, **self.settings)
        except cp.SolverError:
            return np.inf, start
        if self.inputs.value is None:
            return np.inf, start
        return self.problem.value, np.clip(self.inputs.value, task.lower, task.upper)
