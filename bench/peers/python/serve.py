"""Answers each line of JSON on standard input with one on standard output. The caller runs the loops and judges."""

import json
import os
import sys
import time

import numpy as np
from native_daqp import time_subproblem
from task import Json, Task
from with_casadi import CasadiPlanner
from with_client import ClientPlanner
from with_cvxpy import CvxpyPlanner
from with_shooting import ShootingCalls

PLANNERS = {"cvxpy": CvxpyPlanner, "casadi": CasadiPlanner}


class Server(ShootingCalls):
    def start(self, message: Json) -> Json:
        if message["library"] == "drp":
            self.client = ClientPlanner(message)
            self.prepare, self.step = self.client.prepare, self.client.plan
        else:
            task = Task(message)
            planner = PLANNERS[message["library"]](task, **message["options"])
            self.prepare = lambda *arrays: arrays
            self.step = lambda *arrays: planner.plan(task.request(*arrays))
        return {}

    def repeat(self, message: Json) -> Json:
        self.client.repeat(message["seconds"])
        return {}

    def plan(self, message: Json) -> Json:
        # A user of Python would hold NumPy arrays already, so making them is not timed.
        arrays = self.prepare(*(np.array(message[name], dtype=float) for name in ("state", "reference", "samples")))
        start = time.perf_counter()
        inputs = self.step(*arrays)
        return {"milliseconds": 1000 * (time.perf_counter() - start), "inputs": inputs.tolist()}

    def subproblem(self, message: Json) -> Json:
        return time_subproblem(message)


def main() -> None:
    # Whatever a solver prints goes to standard error, and not among the answers.
    answers = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)
    server = Server()
    for line in sys.stdin:
        message = json.loads(line)
        print(json.dumps(getattr(server, message["call"])(message)), file=answers)


if __name__ == "__main__":
    main()
