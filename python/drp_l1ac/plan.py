import binascii
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Plan:
    status: Literal["optimal", "feasible", "relaxed", "failed"]
    inputs: Array
    """K x m. Finite and within their limits, whatever the status."""
    states: Array
    """(K + 1) x n."""
    cost: float
    margins: Array
    """obstacles x K: metres to spare in the risk constraint."""
    blocked_by: list[str | int]
    """The obstacles that keep the plan from its goal."""
    route: Array | None
    """With a reference's `speed`: the points of the way to the goal."""
    diagnosis: dict[str, Any] | None
    """Why the plan is not safe."""
    details: dict[str, Any] = field(repr=False)
    """The rest of the answer: `stats`, and whatever else the call adds."""

    @property
    def safe(self) -> bool:
        """Every constraint is verified."""
        return self.status in ("optimal", "feasible")


def _array_of(value: Any) -> Array:
    if isinstance(value, list):
        return np.array(value, dtype=float)
    return np.ndarray(value["shape"], "<f8", bytearray(binascii.a2b_base64(value["float64"])))


def plan_of(raw: dict[str, Any]) -> Plan:
    inputs, states, margins = (_array_of(raw.pop(key)) for key in ("inputs", "states", "margins"))
    margins = margins.reshape(-1, len(inputs))
    route = _array_of(raw.pop("route")) if "route" in raw else None
    return Plan(raw["status"], inputs, states, raw["cost"], margins, raw["blockedBy"], route, raw.get("diagnosis"), raw)
