"""Times one of the planner's own subproblems on native DAQP."""

import daqp
import numpy as np
from task import Json

REPEATS = 5
INFINITY = 1e30


def time_subproblem(message: Json) -> Json:
    """The fastest of a few cold solves, by DAQP's own clock, so that no Python is counted."""
    quadratic, linear = np.array(message["quadratic"], dtype=float), np.array(message["linear"], dtype=float)
    rows = np.array(message["rows"], dtype=float).reshape(-1, len(linear))
    # JSON writes a missing limit as null, which NumPy reads as NaN.
    upper = np.nan_to_num(np.array(message["upper"], dtype=float), nan=INFINITY)
    lower = np.nan_to_num(np.array(message["lower"], dtype=float), nan=-INFINITY)
    seconds = np.inf
    for _ in range(REPEATS):
        _, objective, flag, info = daqp.solve(quadratic, linear, rows, upper, lower)
        seconds = min(seconds, info["setup_time"] + info["solve_time"])
    return {"milliseconds": 1000 * seconds, "objective": objective if flag > 0 else None}
