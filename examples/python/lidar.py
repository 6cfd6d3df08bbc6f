"""A differential drive crosses a room that it has never seen, in IR-SIM (pip install ir-sim).

Each lidar scan goes into a map, and the planner finds its own way through what the map holds so far.
"""

import argparse
import time
from pathlib import Path

import drp_l1ac as drp
import irsim
import numpy as np

DT, MOST_STEPS = 0.1, 600

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--show", action="store_true", help="draw the run")
parser.add_argument("--seed", type=int, default=1, help="of the lidar's noise")
flags = parser.parse_args()

world = str(Path(__file__).with_suffix(".yaml"))
env = irsim.make(world, display=flags.show, disable_all_plot=not flags.show, log_level="ERROR", seed=flags.seed)
robot = env.robot
goal = robot.goal[:2, 0]

seen = drp.Map(resolution=0.05)
planner = drp.Planner(
    system={"model": "unicycle"},
    footprint={"shape": {"type": "box", "size": [robot.length, robot.width]}, "heading": "heading"},
    dt=DT,
    horizon=25,
    cost={"Q": [1, 1, 0.05], "R": [0.1, 0.05]},
    inputLimits={"min": robot.vel_min, "max": robot.vel_max, "rate": [2, 4]},
    risk={"beta": 0.05, "radius": 0.015},
    backoff={"perStage": 0.02, "stages": 5},
)

safe, seconds, clearances = [], [], []
env.step(np.zeros((2, 1)))  # For the first scan.
while not env.done() and len(safe) < MOST_STEPS:
    state, scan = robot.state[:3, 0], env.get_lidar_scan()
    angles = state[2] + np.linspace(scan["angle_min"], scan["angle_max"], len(scan["ranges"]))
    ends = state[:2] + scan["ranges"][:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    started = time.perf_counter()
    seen.mark(ends[scan["ranges"] < scan["range_max"] - 0.1])
    plan = planner.plan(state, {"goal": goal, "speed": 0.9}, map=seen)
    seconds.append(time.perf_counter() - started)
    safe.append(plan.safe)
    env.step(plan.inputs[0][:, None])
    clearances.append(min(robot.geometry.distance(obstacle.geometry) for obstacle in env.obstacle_list))
    if flags.show:
        env.draw_trajectory([row[:, None] for row in plan.states], refresh=True)
        env.render()

print(f"{'arrived' if robot.arrive else 'not at the goal'} after {len(safe) * DT:.1f} s")
print(f"least clearance {min(clearances):.2f} m")
print(f"{sum(safe)} of {len(safe)} plans safe; median {1000 * np.median(seconds):.1f} ms")
raise SystemExit(0 if robot.arrive and not robot.collision else 1)
