"""The planning problem of one closed loop, as every peer sees it. The order p is 1."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Json = dict[str, Any]


@dataclass
class Request:
    state: Array
    reference: Array
    """(K + 1) x n."""
    samples: Array
    """obstacles x K x N x d, less the robot's own deviations: the relative position is the mean's minus these."""


class Task:
    def __init__(self, message: Json) -> None:
        robot = message["robot"]
        self.A, self.B = np.array(message["plant"]["A"]), np.array(message["plant"]["B"])
        self.C = np.array(robot["system"]["position"], dtype=float)
        self.Q, self.R, self.Qf = (np.array(robot["cost"][name], dtype=float) for name in ("Q", "R", "Qf"))
        self.lower, self.upper = (np.array(robot["inputLimits"][name], dtype=float) for name in ("min", "max"))
        self.horizon: int = robot["horizon"]
        self.sample_count: int = robot["risk"]["samples"]
        self.shapes: list[Json] = message["shapes"]
        self.deviations = np.array(message["deviations"])
        beta = robot["risk"]["beta"]
        self.tail_size: float = beta * self.sample_count
        self.threshold: float = robot["risk"]["radius"] * np.sqrt(2 / beta)

    def request(self, state: Array, reference: Array, samples: Array) -> Request:
        return Request(state, reference, samples - self.deviations)

    def roll_out(self, state: Array, inputs: Array) -> Array:
        """The states at stages 1 to K."""
        states = np.empty((self.horizon, len(state)))
        for stage, value in enumerate(inputs):
            states[stage] = state = self.A @ state + self.B @ value
        return states

    def path(self, state: Array, inputs: Array) -> Array:
        return self.roll_out(state, inputs) @ self.C.T

    def state_weights(self) -> Array:
        """K x n, for stages 1 to K."""
        return np.vstack([np.tile(self.Q, (self.horizon - 1, 1)), self.Qf])


def shifted(values: Array, axis: int = 0) -> Array:
    """One stage later, with the last stage repeated."""
    count = values.shape[axis]
    return np.take(values, np.minimum(np.arange(count) + 1, count - 1), axis=axis)
