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
        self.history: list[tuple[Array, Array, Array]] = []

    def plan(self, state: Array, reference: Array, samples: Array) -> Array:
        self.history.append((state, reference, samples))
        obstacles = [{"shape": shape, "samples": each} for shape, each in zip(self.shapes, samples)]
        return self.planner.plan(state, {"states": reference}, obstacles).inputs

    def repeat(self, seconds: float) -> None:
        """Plans the steps so far again and again, for the JIT compiler of the server that all planners share."""
        steps, end = self.history, time.perf_counter() + seconds
        while time.perf_counter() < end:
            self.history = []
            self.planner.reset()
            for step in steps:
                self.plan(*step)
