"""Distributionally robust motion planning with L1 adaptive control, through `drp serve`.

Options and requests have the keys of the JavaScript library, and take NumPy arrays wherever it takes numbers.
"""

from .exceptions import DrpError, InputError, ServerError, SolverUnavailableError
from .objects import Errors, Map, Pilot, Planner
from .plan import Plan
from .server import Server

__all__ = [
    "DrpError",
    "Errors",
    "InputError",
    "Map",
    "Pilot",
    "Plan",
    "Planner",
    "Server",
    "ServerError",
    "SolverUnavailableError",
]
