"""One round of convexification a step, on the whole epigraph, compiled once with DPP parameters."""

import warnings

import cvxpy as cp
import numpy as np
from convexify import margins, minorants, side_step
from task import Array, Json, Request, Task, shifted

SLACK_UNIT = 0.1
"""Metres. In whole metres, OSQP runs into its iteration limit."""

NEAR, FAR, STAY = 1, -1, 0

# Every plan is judged on the true constraint, whatever the solver thinks of its accuracy.
warnings.filterwarnings("ignore", message="Solution may be inaccurate")


class Epigraph:
    """One obstacle's constraints. Compiling takes memory in the square of a parameter's size, so each has its own."""

    def __init__(self, task: Task, positions: cp.Expression, margin: float) -> None:
        shape = (task.horizon, task.sample_count)
        self.slopes = [cp.Parameter(shape) for _ in task.C]
        self.offsets = cp.Parameter(shape)
        eta, slacks = SLACK_UNIT * cp.Variable((task.horizon, 1)), SLACK_UNIT * cp.Variable(shape, nonneg=True)
        minorant = self.offsets + sum(cp.multiply(slope, positions[:, [i]]) for i, slope in enumerate(self.slopes))
        self.constraints = [
            slacks >= -minorant - eta,
            eta[:, 0] + cp.sum(slacks, axis=1) / task.tail_size <= -task.threshold / 2 - margin,
        ]

    def update(self, slopes: Array, offsets: Array) -> None:
        self.offsets.value = offsets
        for axis, parameter in enumerate(self.slopes):
            parameter.value = slopes[..., axis]


class CvxpyPlanner:
    def __init__(self, task: Task, solver: str, settings: Json, margin: float) -> None:
        """`margin` tightens the constraint by the solver's error."""
        self.task, self.solver, self.settings = task, solver, settings
        horizon, (state_count, input_count) = task.horizon, task.B.shape
        self.state = cp.Parameter((1, state_count))
        self.reference = cp.Parameter((horizon, state_count))
        self.inputs = cp.Variable((horizon, input_count))
        states = cp.Variable((horizon, state_count))
        self.epigraphs = [Epigraph(task, states @ task.C.T, margin) for _ in task.shapes]
        cost = cp.sum_squares(cp.multiply(np.sqrt(task.state_weights()), states - self.reference))
        cost += cp.sum_squares(self.inputs @ np.diag(np.sqrt(task.R)))
        constraints = [
            states == cp.vstack([self.state, states[:-1]]) @ task.A.T + self.inputs @ task.B.T,
            self.inputs >= np.tile(task.lower, (horizon, 1)),
            self.inputs <= np.tile(task.upper, (horizon, 1)),
            *(constraint for epigraph in self.epigraphs for constraint in epigraph.constraints),
        ]
        self.problem = cp.Problem(cp.Minimize(cost), constraints)
        for parameter in self.problem.parameters():
            parameter.value = np.ones(parameter.shape)
        self.problem.get_problem_data(solver, enforce_dpp=True, canon_backend=cp.COO_CANON_BACKEND)
        self.previous = np.zeros((horizon, input_count))
        self.met: set[int] = set()

    def plan(self, request: Request) -> Array:
        """Passes on the near sides. An obstacle's far side is tried on the step when it first gets in the way."""
        task = self.task
        self.state.value, self.reference.value = request.state[None], request.reference[1:]
        self.previous = shifted(self.previous)
        path = task.path(request.state, self.previous)
        sides = np.full(len(task.shapes), NEAR)
        cost, inputs = self.solve(request, path, sides)
        for i, (shape, samples) in enumerate(zip(task.shapes, request.samples)):
            if i in self.met or margins(task, shape, samples, path).min() >= 0:
                continue
            self.met.add(i)
            other_sides = np.where(np.arange(len(sides)) == i, FAR, sides)
            other_cost, other_inputs = self.solve(request, path, other_sides)
            if other_cost < cost:
                cost, inputs, sides = other_cost, other_inputs, other_sides
        if cost == np.inf:
            # Linearized on the path itself, the plan brakes in front of what it cannot pass.
            _, inputs = self.solve(request, path, np.full_like(sides, STAY))
        self.previous = inputs
        return inputs

    def solve(self, request: Request, path: Array, sides: Array) -> tuple[float, Array]:
        """One round. Without a solution, the cost is infinite and the inputs are the shifted plan's."""
        task = self.task
        for epigraph, shape, samples, side in zip(self.epigraphs, task.shapes, request.samples, sides):
            epigraph.update(*minorants(task, shape, samples, side_step(task, shape, samples, path, side)))
        # OSQP 1.1 refuses an update of the upper bounds alone, so the bounds of the first equation always change.
        self.state.value = self.state.value + 1e-12
        try:
            self.problem.solve(self.solver, warm_start=True, canon_backend=cp.COO_CANON_BACKEND, **self.settings)
        except cp.SolverError:
            return np.inf, self.previous
        if self.inputs.value is None:
            return np.inf, self.previous
        return self.problem.value, np.clip(self.inputs.value, task.lower, task.upper)
