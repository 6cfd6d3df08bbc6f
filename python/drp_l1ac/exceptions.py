from typing import Any

SOLVER_UNAVAILABLE = -32000


class DrpError(Exception):
    """The base of every exception of this package."""


class InputError(DrpError, ValueError):
    """Bad input. Whatever raised it is unchanged and stays usable."""

    def __init__(self, field: str, found: str, expected: str) -> None:
        super().__init__(field, found, expected)
        self.field, self.found, self.expected = field, found, expected

    def __str__(self) -> str:
        return f"{self.field}: found {self.found}, expected {self.expected}"


class SolverUnavailableError(DrpError):
    """A backend's WebAssembly was not built, or could not be loaded."""


class ServerError(DrpError):
    """The server could not be started, has ended, or failed on a call."""


def exception_of(error: dict[str, Any]) -> DrpError:
    if data := error.get("data"):
        return InputError(data["field"].removeprefix("message: params."), data["found"], data["expected"])
    return (SolverUnavailableError if error["code"] == SOLVER_UNAVAILABLE else ServerError)(error["message"])
