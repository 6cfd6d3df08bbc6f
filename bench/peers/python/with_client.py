"""This package, as a user of Python calls it. A step's time includes the way to `drp serve` and back."""

import sys
import time
from pathlib import Path

from task import Array, Json

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "python"))
import drp_l1ac as drp


class ClientPlanner:
    def __init__(self, message: Json) -> None:
        self.planner = drp.Planner(**message["robot"])
        self.shapes = message["shapes"]
        self.is_forecast = message["options"]["forecast"]
        self.errors: list[drp.Errors] = []
        self.history: list[tuple[Array, Array, Array]] = []

    def prepare(self, state: Array, reference: Array, samples: Array) -> tuple[Array, Array, Array]:
        """What a user would hold: the samples, or their paths and errors that stay the same along a loop."""
        if not self.is_forecast:
            return state, reference, samples
        paths = samples.mean(axis=2)
        self.errors = self.errors or [drp.Errors(each) for each in samples - paths[:, :, None]]
        return state, reference, paths

    def plan(self, state: Array, reference: Array, predictions: Array) -> Array:
        self.history.append((state, reference, predictions))
        if self.is_forecast:
            obstacles = [{"shape": s, "path": p, "errors": e} for s, p, e in zip(self.shapes, predictions, self.errors)]
        else:
            obstacles = [{"shape": shape, "samples": each} for shape, each in zip(self.shapes, predictions)]
        return self.planner.plan(state, {"states": reference}, obstacles).inputs

    def repeat(self, seconds: float) -> None:
        """Plans the steps so far again and again, for the JIT compiler of the server that all planners share."""
        steps, end = self.history, time.perf_counter() + seconds
        while time.perf_counter() < end:
            self.history = []
            self.planner.reset()
            for step in steps:
                self.plan(*step)
