"""The Python client against a real server. python.test.js runs this."""

import itertools
import json
import pickle
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import drp_l1ac as drp
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parents[2]
SAMPLES, TOO_CLOSE = (
    json.loads((ROOT / f"examples/problems/{name}.json").read_text()) for name in ("samples", "too-close")
)
POINT = {
    "system": {"A": np.zeros((2, 2)), "B": np.eye(2), "position": np.eye(2)},
    "dt": 0.1,
    "horizon": np.int64(20),
    "cost": {"Q": 1, "R": np.float32(0.125)},
    "inputLimits": {"min": np.array([-1, -1]), "max": np.array([1, np.inf])},
    "risk": {"beta": 0.05, "radius": 0.02},
}
CIRCLE = {"type": "circle", "radius": 0.3}


class ClientTest(unittest.TestCase):
    def test_arrays_of_any_layout_give_the_plan_of_the_command(self):
        command = ["node", ROOT / "dist/cli/main.js", "plan", "samples", "--json"]
        expected = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        request = SAMPLES["request"]
        (obstacle,) = request["obstacles"]
        plain = np.array(obstacle["samples"])
        strided = np.repeat(plain, 2, axis=1)[:, ::2]
        forms = (plain, np.asfortranarray(plain), strided, plain.astype(">f8"), list(plain))
        by_base64 = drp.Server([*command[:2], "serve"])
        for samples, server in itertools.product(forms, (None, by_base64)):
            with drp.Planner(**SAMPLES["planner"], server=server) as planner:
                plan = planner.plan(
                    np.zeros((2, 1)), request["reference"], [obstacle | {"samples": samples}], guess=None
                )
            self.assertTrue(plan.safe)
            for key in ("inputs", "states", "margins", "cost"):
                assert_array_equal(getattr(plan, key), expected[key])

    def test_an_unsafe_plan_is_a_status_and_bad_input_an_exception(self):
        planner = drp.Planner(**TOO_CLOSE["planner"])
        for state, field in (([0, 0], "request.state"), ([0, np.nan, 0, 0], "request.state[1]"), ({0}, "params")):
            with self.assertRaises(drp.InputError) as caught:
                planner.plan(state, {"goal": [1, 0]})
            self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).field, field)
        plan = planner.plan(**TOO_CLOSE["request"])
        self.assertEqual((plan.status, plan.safe), ("relaxed", False))
        self.assertEqual(plan.diagnosis["violations"][0]["kind"], "obstacle")
        with self.assertRaisesRegex(ValueError, "planner.robot_radius.*robotRadius"):
            drp.Planner(**POINT, robot_radius=1)

    def test_the_example_of_the_manual_runs(self):
        exec((ROOT / "docs/python.md").read_text("utf8").split("```python")[1].split("```")[0], {})

    def test_threads_get_their_own_answers(self):
        def first_state(x):
            return drp.Planner(**POINT).plan([x, 0], {"goal": [0, 0]}).states[0, 0]

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(first_state, range(8))), list(range(8)))

    def test_an_interrupted_call_leaves_no_stale_answer(self):
        planner = drp.Planner(**POINT)
        cut_short = lambda line: (drp.Server._write(planner.server, line[:40]), sys.exit())
        for name, fault in (("_read", SystemExit), ("_write", cut_short)):
            with mock.patch.object(planner.server, name, side_effect=fault), self.assertRaises(SystemExit):
                planner.plan([1, 0], {"goal": [0, 0]})
            self.assertEqual(planner.plan([2, 0], {"goal": [0, 0]}).states[0, 0], 2)

    def test_an_object_is_freed_when_it_is_closed_or_dropped(self):
        closed, dropped = drp.Planner(**POINT), drp.Planner(**POINT).handle
        closed.close()
        for handle in (closed.handle, dropped):
            with self.assertRaisesRegex(drp.InputError, "disposed"):
                closed.server.call("reset", {"planner": handle})

    def test_a_server_that_is_gone_raises(self):
        with drp.Server() as server:
            planner = drp.Planner(**POINT, server=server)
            with self.assertRaisesRegex(drp.InputError, "another server"):
                planner.plan([0, 0], {"goal": [1, 0]}, map=drp.Map(resolution=1))
        self.assertRaisesRegex(drp.ServerError, "exit code 0", planner.reset)
        self.assertRaisesRegex(
            drp.ServerError, "exit code 3", drp.Server(["node", "-e", "process.exit(3)"]).call, "version"
        )
        self.assertRaises(drp.ServerError, drp.Server, [str(ROOT / "no-such-program")])

    def test_a_pilot_settles_at_its_goal_against_a_push(self):
        controller = {"samplePeriod": 0.01, "l1": {"bandwidth": 20, "predictorGain": 10}}
        state = np.zeros(2)
        with drp.Pilot(planner=POINT, controller=controller) as pilot:
            for tick in range(400):
                if tick % 10 == 0:
                    pilot.plan(state, {"goal": [1, 0]})
                state = state + 0.01 * (pilot.step(state) + [0.2, -0.3])
            self.assertEqual(pilot.mode, "tracking")
        assert_allclose(state, [1, 0], atol=0.02)

    def test_errors_that_are_sent_once_stand_for_their_samples(self):
        errors = 0.05 * np.random.default_rng(1).normal(size=(20, 30, 2))
        path = np.linspace([1, 1], [1, -1], 20)
        forms = ({"samples": path[:, None] + errors}, {"path": path, "errors": drp.Errors(errors)})
        plans = [drp.Planner(**POINT).plan([0, 0], {"goal": [2, 0]}, {"shape": CIRCLE, **form}) for form in forms]
        assert_allclose(plans[0].margins.min(), 0, atol=0.01)
        assert_allclose(plans[0].inputs, plans[1].inputs, atol=1e-3)

    def test_a_plan_stops_at_what_was_marked_on_its_map(self):
        planner, grid = drp.Planner(**POINT), drp.Map(resolution=0.1)
        self.assertGreater(planner.plan([0, 0], {"goal": [2, 0]}, map=grid).states[-1, 0], 1.5)
        grid.mark(np.linspace([1.05, -9], [1.05, 9], 400))
        plan = planner.plan([0, 0], {"goal": [2, 0]}, map=grid)
        self.assertLess(plan.states[:, 0].max(), 1)
        self.assertEqual(plan.blocked_by, ["map"])

    def test_a_map_takes_cells_and_marks(self):
        grid = drp.Map(resolution=0.5, cells=np.arange(64).reshape(8, 8) == 7)
        assert_allclose(grid.distance([0, 0.25]), 3.5)
        grid.mark(np.tile([1.25, 0.25], (20, 1)))
        assert_allclose(grid.distance([0, 0.25]), 1)
        grid.scan([0.25, 0.25], np.empty((0, 2)), [[2.25, 0.25]])
        assert_allclose(grid.distance([0, 0.25]), 3.5)


if __name__ == "__main__":
    unittest.main()
