"""The problem as the paper states it, not convexified, for IPOPT."""

import casadi as ca
import numpy as np
from convexify import side_step, signed_distance, tail_of
from task import Array, Json, Request, Task, shifted


def squared_distance(shape: Json, points: ca.SX) -> ca.SX:
    """Of each row of `points`, and zero inside."""
    if shape["type"] != "polygon":
        return ca.fmax(ca.sqrt(ca.sum2(points**2)) - shape["radius"], 0) ** 2
    corners = np.array(shape["vertices"])
    least, is_outside = ca.inf, 0
    for corner, edge in zip(corners, np.roll(corners, -1, axis=0) - corners):
        x, y = points[:, 0] - corner[0], points[:, 1] - corner[1]
        along = ca.fmin(ca.fmax((x * edge[0] + y * edge[1]) / (edge @ edge), 0), 1)
        least = ca.fmin(least, (x - along * edge[0]) ** 2 + (y - along * edge[1]) ** 2)
        is_outside = ca.fmax(is_outside, y * edge[0] < x * edge[1])
    return is_outside * least


def flat(*parts: ca.SX) -> ca.SX:
    """Row by row, as NumPy flattens."""
    return ca.vertcat(*(ca.vec(part.T) for part in parts))


class CasadiPlanner:
    def __init__(self, task: Task, settings: Json, margin: float) -> None:
        """`margin` tightens the constraint by the solver's error."""
        self.task = task
        horizon, (state_count, input_count), count = task.horizon, task.B.shape, task.sample_count
        pairs = len(task.shapes) * horizon
        state, reference = ca.SX.sym("state", 1, state_count), ca.SX.sym("reference", horizon, state_count)
        samples = [ca.SX.sym("samples", count, len(task.C)) for _ in range(pairs)]
        inputs, states = ca.SX.sym("inputs", horizon, input_count), ca.SX.sym("states", horizon, state_count)
        eta, slacks = ca.SX.sym("eta", pairs), ca.SX.sym("slacks", pairs, count)

        positions = states @ task.C.T
        squares = [
            squared_distance(task.shapes[pair // horizon], ca.repmat(positions[pair % horizon, :], count) - cloud).T
            for pair, cloud in enumerate(samples)
        ]
        constraints = flat(
            states - ca.vertcat(state, states[:-1, :]) @ task.A.T - inputs @ task.B.T,
            -(task.threshold + margin) ** 2 - eta - ca.sum2(slacks) / task.tail_size,
            slacks + ca.repmat(eta, 1, count) + ca.vertcat(*squares),
        )
        cost = ca.dot(ca.DM(task.state_weights()), (states - reference) ** 2) + ca.sum1(inputs**2 @ task.R)
        program = {"x": flat(inputs, states, eta, slacks), "p": flat(state, reference, *samples), "f": cost}
        quiet = {"print_level": 0, "sb": "yes"}
        options = {"print_time": False, "calc_lam_p": False, "ipopt": {**quiet, **settings}}
        self.solver = ca.nlpsol("planner", "ipopt", {**program, "g": constraints}, options)

        free = np.full(states.numel() + pairs, np.inf)
        self.bounds = {
            "lbx": np.concatenate([np.tile(task.lower, horizon), -free, np.zeros(slacks.numel())]),
            "ubx": np.concatenate([np.tile(task.upper, horizon), free, np.full(slacks.numel(), np.inf)]),
            "lbg": 0,
            "ubg": np.concatenate([np.zeros(states.numel()), np.full(pairs + slacks.numel(), np.inf)]),
        }
        self.previous = np.zeros((horizon, input_count))

    def plan(self, request: Request) -> Array:
        task = self.task
        parameters = np.concatenate([request.state, request.reference[1:].ravel(), request.samples.ravel()])
        solution = self.solver(x0=self.warm_start(request), p=parameters, **self.bounds)
        inputs = solution["x"].full()[: self.previous.size].reshape(self.previous.shape)
        self.previous = np.clip(inputs, task.lower, task.upper)
        return self.previous

    def warm_start(self, request: Request) -> Array:
        """The shifted plan, moved out of the obstacles, where the gradient is zero, with eta and slacks to match."""
        task = self.task
        inputs = shifted(self.previous)
        states = task.roll_out(request.state, inputs)
        path = states @ task.C.T
        pairs = list(zip(task.shapes, request.samples))
        for shape, samples in pairs:
            path = side_step(task, shape, samples, path, 1)
        states += (path - states @ task.C.T) @ task.C
        distances = np.concatenate([signed_distance(shape, path[:, None] - samples)[0] for shape, samples in pairs])
        squares = np.maximum(distances, 0) ** 2
        eta = -tail_of(task, squares)[0][:, -1:]
        return np.concatenate([part.ravel() for part in (inputs, states, eta, np.maximum(-squares - eta, 0))])
