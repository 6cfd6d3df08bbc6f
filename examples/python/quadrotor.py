"""A quadrotor flies between pillars in a gusty wind, in RotorPy (pip install rotorpy).

The pilot takes it for a point that accelerates as it is told. It knows nothing of the attitude, the motors, the drag or
the wind, and L1 makes up for them. --no-l1 shows the flight without it.
"""

import argparse
import time

import drp_l1ac as drp
import numpy as np
from rotorpy.vehicles.hummingbird_params import quad_params
from rotorpy.vehicles.multirotor import Multirotor
from rotorpy.wind.default_winds import ConstantWind, SinusoidWind
from rotorpy.world import World

GRAVITY = np.array([0, 0, 9.81])
SAMPLE_PERIOD, DT, DURATION = 0.01, 0.1, 12
RADIUS = 0.27  # An arm and a rotor.
START, GOAL = np.array([0.0, 0, 1.5]), np.array([10.0, 0, 2])
PILLARS = np.array([[2.5, 0.2, 3], [5, -1, 3], [5.5, 1.4, 3], [7.8, 0, 3]])
PILLAR_SIZE = np.array([0.6, 0.6, 6])

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--wind", type=float, default=6, help="m/s, across the flight; gusts add up to a quarter")
parser.add_argument("--no-l1", action="store_true")
flags = parser.parse_args()

blocks = [
    {"extents": np.ravel([at - PILLAR_SIZE / 2, at + PILLAR_SIZE / 2], "F"), "color": [1, 0, 0]} for at in PILLARS
]
world = World({"bounds": {"extents": [-5, 15, -10, 10, 0, 6]}, "blocks": blocks})
winds = [ConstantWind(0, flags.wind, 0), SinusoidWind(flags.wind * np.array([0.25, 0.25, 0.05]), [0.13, 0.2, 0.3])]
hover = np.sqrt(quad_params["mass"] * GRAVITY[2] / (4 * quad_params["k_eta"]))
state = {
    "x": START,
    "v": np.zeros(3),
    "q": np.array([0.0, 0, 0, 1]),
    "w": np.zeros(3),
    "rotor_speeds": np.full(4, hover),
}
vehicle = Multirotor(quad_params, initial_state=state, control_abstraction="cmd_acc")

pilot = drp.Pilot(
    planner={
        "system": {"A": np.eye(6, k=3), "B": np.eye(6, 3, k=-3), "position": np.eye(3, 6)},
        "dt": DT,
        "horizon": 25,
        "cost": {"Q": [4, 4, 4, 1, 1, 1], "R": 1, "Qf": "riccati"},
        # The vehicle must tilt before it accelerates, so the plan may not change its input at once.
        "inputLimits": {"min": -3, "max": 3, "rate": 8},
        "robotRadius": RADIUS,
        "risk": {"beta": 0.05, "radius": 0.04},
        "backoff": {"perStage": 0.03, "stages": 6},
    },
    controller={
        "samplePeriod": SAMPLE_PERIOD,
        "inputLimits": {"min": -8, "max": 8},
        **({"disturbanceBandwidth": 0} if flags.no_l1 else {"l1": {"bandwidth": 6, "predictorGain": 5}}),
    },
)
obstacles = [{"shape": {"type": "box", "size": PILLAR_SIZE}, "position": at} for at in PILLARS]

path, safe, seconds = [], [], []
for tick in range(round(DURATION / SAMPLE_PERIOD)):
    measured = np.concatenate([state["x"], state["v"]])
    if tick % round(DT / SAMPLE_PERIOD) == 0:
        started = time.perf_counter()
        safe.append(pilot.plan(measured, {"goal": GOAL, "speed": 1.5}, obstacles).safe)
        seconds.append(time.perf_counter() - started)
    state["wind"] = sum(wind.update(tick * SAMPLE_PERIOD, state["x"]) for wind in winds)
    state = vehicle.step(state, {"cmd_acc": pilot.step(measured) + GRAVITY}, SAMPLE_PERIOD)
    path.append(state["x"])

clearance = world.closest_points(np.array(path))[1].min() - RADIUS
misses = np.linalg.norm(np.array(path) - GOAL, axis=1)
settled = misses[-round(3 / SAMPLE_PERIOD) :].max()
arrived = settled < 0.2
print(
    f"within 0.2 m of the goal from {(np.flatnonzero(misses >= 0.2)[-1] + 2) * SAMPLE_PERIOD:.1f} s"
    if arrived
    else "not at the goal"
)
print(f"least clearance {clearance:.2f} m; at most {settled:.3f} m off in the last 3 s")
print(f"{sum(safe)} of {len(safe)} plans safe; median {1000 * np.median(seconds):.1f} ms")
raise SystemExit(0 if arrived and clearance > 0 else 1)
