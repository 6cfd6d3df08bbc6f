"""A nonlinear model among discs with one sample each, by multiple shooting, for IPOPT and fatrop."""

import contextlib
import functools
import json
import tempfile
import time

import casadi as ca
import numpy as np
from task import Array, Json, shifted

FUNCTIONS = {name: getattr(ca, name) for name in ("sin", "cos", "tan", "sqrt")}
COMPILED = {"jit": True, "compiler": "shell", "jit_options": {"flags": ["-O3", "-march=native"], "cleanup": False}}


def runge_kutta(system: Json, dt: float) -> ca.Function:
    """The formulas are the benchmark's own, from vehicles.ts."""
    x, u = ca.SX.sym("x", len(system["states"])), ca.SX.sym("u", len(system["inputs"]))
    names = dict(zip(system["states"] + system["inputs"], ca.vertsplit(ca.vertcat(x, u))))
    rates = [eval(text.replace("^", "**"), {"__builtins__": {}}, FUNCTIONS | names) for text in system["dynamics"]]
    f = ca.Function("rates", [x, u], [ca.vertcat(*rates)])
    first = f(x, u)
    second = f(x + dt / 2 * first, u)
    third = f(x + dt / 2 * second, u)
    return ca.Function("step", [x, u], [x + dt / 6 * (first + 2 * second + 2 * third + f(x + dt * third, u))])


class Shooting:
    def __init__(self, robot: Json, discs: int, solver: str, settings: Json, wraps: bool, compiles: bool) -> None:
        """Variables and constraints go stage by stage, as fatrop needs. `wraps` takes angles the short way round."""
        system, horizon = robot["system"], robot["horizon"]
        n, m = len(system["states"]), len(system["inputs"])
        self.axes = [system["states"].index(name) for name in system["position"]]
        self.threshold: float = robot["risk"]["radius"] * np.sqrt(2 / robot["risk"]["beta"])
        self.lower, self.upper = (np.array(robot["inputLimits"][name], dtype=float) for name in ("min", "max"))
        step = runge_kutta(system, robot["dt"])
        self.roll_out = step.mapaccum(horizon)

        states, inputs = ca.SX.sym("states", n, horizon + 1), ca.SX.sym("inputs", m, horizon)
        start, reach = ca.SX.sym("start", n), ca.SX.sym("reach", discs)
        targets, feedforward = ca.SX.sym("targets", n, horizon + 1), ca.SX.sym("feedforward", m, horizon)
        centres = [ca.SX.sym("centres", len(self.axes), horizon) for _ in range(discs)]
        errors = states - targets
        for angle in map(system["states"].index, system.get("angles", []) if wraps else []):
            errors[angle, :] = ca.atan2(ca.sin(errors[angle, :]), ca.cos(errors[angle, :]))
        Q, R, Qf = (ca.DM(robot["cost"][name]).T for name in ("Q", "R", "Qf"))
        cost = ca.sum2(Q @ errors[:, :-1] ** 2 + R @ (inputs - feedforward) ** 2) + Qf @ errors[:, -1] ** 2
        rows, equality = [], []
        for k in range(horizon + 1):
            gaps = [states[:, k + 1] - step(states[:, k], inputs[:, k])] if k < horizon else []
            gaps += [states[:, 0] - start] if k == 0 else []
            rooms = [ca.sumsqr(states[self.axes, k] - centres[i][:, k - 1]) - reach[i] ** 2 for i in range(discs) if k]
            rows += gaps + rooms
            equality += [True] * (n * len(gaps)) + [False] * len(rooms)

        variables = ca.vertcat(ca.vec(ca.vertcat(states[:, :-1], inputs)), states[:, -1])
        parameters = ca.vertcat(*map(ca.vec, [start, targets, feedforward, reach, *centres]))
        program = {"x": variables, "p": parameters, "f": cost, "g": ca.vertcat(*rows)}
        options: Json = {"print_time": False, "calc_lam_p": False, solver: {"print_level": 0, **settings}}
        if solver == "fatrop":
            options |= {"structure_detection": "auto", "equality": equality}
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, contextlib.chdir(folder):
            compiled = COMPILED | {"jit_cleanup": False} if compiles else {}
            self.solver = ca.nlpsol("planner", solver, program, options | compiled)

        # The solver reads and writes these arrays in place, which spares it CasADi's conversions.
        self.guess, self.solution = np.zeros((2, horizon + 1, n + m))
        self.parameters = np.zeros(parameters.numel())
        self.arguments = {
            "x0": self.guess.ravel(),
            "p": self.parameters,
            "lbx": np.tile(np.concatenate([np.full(n, -np.inf), self.lower]), horizon + 1),
            "ubx": np.tile(np.concatenate([np.full(n, np.inf), self.upper]), horizon + 1),
            "lbg": np.zeros(len(equality)),
            "ubg": np.where(equality, 0, np.inf),
        }
        self.buffer, self.run = self.solver.buffer()
        for name, values in self.arguments.items():
            self.buffer.set_arg(self.solver.index_in(name), memoryview(values))
        self.buffer.set_res(self.solver.index_out("x"), memoryview(self.solution.ravel()))
        self.states, self.inputs = np.s_[:, :n], np.s_[:-1, n:]

    def pose(self, state: Array, targets: Array, feedforward: Array, radii: Array, centres: Array) -> None:
        parts = (state, targets, feedforward, radii + self.threshold, centres)
        np.concatenate([part.ravel() for part in parts], out=self.parameters)

    def solve(self, states: Array, inputs: Array) -> Array:
        self.guess[self.states], self.guess[self.inputs] = states, inputs
        self.run()
        return np.clip(self.solution[self.inputs], self.lower, self.upper)


def arrays_of(request: Json) -> tuple[Array, ...]:
    """The arguments of `pose`."""
    reference, obstacles = request["reference"], request["obstacles"]
    radii, centres = [each["shape"]["radius"] for each in obstacles], [each["samples"] for each in obstacles]
    parts = (request["state"], reference["states"], reference["inputs"], radii, centres)
    return tuple(np.array(part, dtype=float) for part in parts)


def multistart(shooting: Shooting, request: Json, starts: int, margin: float) -> list[Array]:
    """The inputs found from the reference, then by turns from the reference bent aside and from random inputs."""
    state, targets, feedforward, radii, centres = arrays_of(request)
    shooting.pose(state, targets, feedforward, radii + margin, centres)
    random = np.random.default_rng(1)
    horizon, found = len(feedforward), []
    for start in range(starts):
        states, inputs = targets.copy(), feedforward
        if start % 2 == 1:
            pieces = random.uniform(shooting.lower, shooting.upper, (3, len(shooting.lower)))
            inputs = 0.3 * feedforward + 0.7 * pieces[np.arange(horizon) * 3 // horizon]
            states = np.vstack([state, shooting.roll_out(state, inputs.T).full().T])
        elif start > 0:
            waves = np.sin(np.outer(np.linspace(0, np.pi, horizon + 1), [1, 2, 3]))
            states[:, shooting.axes] += waves @ random.normal(0, 2 * radii.mean(), (3, len(shooting.axes)))
        found.append(shooting.solve(states, inputs))
    return found


@functools.cache
def built(arguments: str) -> Shooting:
    return Shooting(*json.loads(arguments))


class ShootingCalls:
    """The server's calls for nonlinear models. `margin` widens the discs by the solver's error."""

    def multistart(self, message: Json) -> Json:
        request = message["request"]
        arguments = [message["planner"], len(request["obstacles"]), "ipopt", message["settings"], True, False]
        found = multistart(built(json.dumps(arguments)), request, message["starts"], message["margin"])
        return {"inputs": [np.nan_to_num(inputs).tolist() for inputs in found]}

    def start_shooting(self, message: Json) -> Json:
        arguments = [message["robot"], message["discs"], message["solver"], message["settings"], False, message["compiles"]]
        self.shooting, self.margin, self.is_first = built(json.dumps(arguments)), message["margin"], True
        return {}

    def shoot(self, message: Json) -> Json:
        """Starts from the last solution, one stage on."""
        state, targets, feedforward, radii, centres = arrays_of(message["request"])
        shooting = self.shooting
        start = time.perf_counter()
        shooting.pose(state, targets, feedforward, radii + self.margin, centres)
        if self.is_first:
            inputs = shooting.solve(targets, feedforward)
        else:
            inputs = shooting.solve(*(shifted(shooting.solution[part]) for part in (shooting.states, shooting.inputs)))
        self.is_first = False
        return {"milliseconds": 1000 * (time.perf_counter() - start), "inputs": inputs.tolist()}
