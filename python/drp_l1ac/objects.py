from collections.abc import Mapping, Sequence
from os import PathLike
from os.path import abspath
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .plan import Array, Plan, plan_of
from .server import Remote, Server

Options = Mapping[str, Any]
Obstacles = Sequence[Options] | Options
Treatment = Literal["blocked", "free"]


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


class _Planning(Remote):
    def plan(self, state: ArrayLike, reference: Options, obstacles: Obstacles | None = None, **request: Any) -> Plan:
        """Plans one step, starting from the previous plan."""
        request = _given(state=state, reference=reference, obstacles=obstacles, **request)
        return plan_of(self._call("plan", request=request, packed=True))

    def reset(self) -> None:
        """Forgets all that earlier calls left."""
        self._call("reset")


class Planner(_Planning):
    """Takes the options of `createPlanner`."""

    def __init__(self, *, server: Server | None = None, **options: Any) -> None:
        super().__init__("createPlanner", _given(**options), server)

    def analyze(self, **request: Any) -> Plan:
        """Plans as a new planner would. The plan's `details` has `multipliers` and `sensitivity`."""
        return plan_of(self._call("analyze", request=_given(**request)))

    def export_mps(self, **request: Any) -> tuple[Plan, str]:
        """The plan, and its converged subproblem in MPS format."""
        answer = self._call("exportMps", request=_given(**request))
        return plan_of(answer["plan"]), answer["mps"]

    def position_samples(self, count: int | None = None) -> Array:
        """K x count x d: the sampled deviations of the robot's position."""
        return np.array(self._call("positionSamples", count=count), dtype=float)


class Pilot(_Planning):
    """Takes the options of `createPilot`. Call `plan` every dt, and `step` every sample period."""

    mode: Literal["waiting", "tracking", "overdue", "braking"] = "waiting"
    """As of the last step."""
    saturated: bool = False
    """Whether the actuators' limits changed the last input."""

    def __init__(self, *, planner: Options, controller: Options, server: Server | None = None, **options: Any) -> None:
        super().__init__("createPilot", _given(planner=planner, controller=controller, **options), server)

    def step(self, state: ArrayLike) -> Array:
        """The input to apply now."""
        answer = self._call("step", state=state)
        self.mode, self.saturated = answer["mode"], answer["saturated"]
        return np.array(answer["input"], dtype=float)

    def disturbance(self) -> Array:
        """The estimate of what L1 leaves, per state's rate."""
        return np.array(self._call("disturbance"), dtype=float)

    def reset(self) -> None:
        super().reset()
        self.mode, self.saturated = "waiting", False


class Errors(Remote):
    """K x N x d prediction errors, sent once, for an obstacle's `errors`."""

    def __init__(self, errors: ArrayLike, *, server: Server | None = None) -> None:
        super().__init__("createErrors", {"errors": errors}, server)


class Map(Remote):
    """An occupancy grid, for a request's `map`: `cells[row][column]` with row 0 at the least y, or a ROS map's `file`."""

    def __init__(
        self,
        *,
        resolution: float | None = None,
        origin: ArrayLike | None = None,
        cells: ArrayLike | None = None,
        file: str | PathLike[str] | None = None,
        unknown: Treatment | None = None,
        outside: Treatment | None = None,
        server: Server | None = None,
    ) -> None:
        # The server keeps the folder that it was started in.
        file = None if file is None else abspath(file)
        options = _given(resolution=resolution, origin=origin, cells=cells, file=file, unknown=unknown, outside=outside)
        super().__init__("createMap", options, server)

    def mark(self, points: ArrayLike) -> None:
        """These points, one to a row, are occupied."""
        self._call("mark", points=points)

    def scan(self, sensor: ArrayLike, hits: ArrayLike, misses: ArrayLike = ()) -> None:
        """Frees the cells between the sensor and the end of each ray, and marks the hits."""
        self._call("scan", sensor=sensor, hits=hits, misses=misses)

    def distance(self, point: ArrayLike) -> float:
        """Metres to the nearest blocked cell; negative inside one."""
        return float(self._call("distance", point=point))
