import t from 'tap';
import { loadScenario } from '../../dist/io/scenario.js';
import { ReferenceWindow } from '../../dist/sim/reference/window.js';
import { readScenario } from '../../dist/sim/setup.js';
import { crossing } from '../support/scenario.js';

const dot = (row, vector) => row.reduce((sum, entry, i) => sum + entry * vector[i], 0);

function referenceOf(scenario) {
  const { reference, system } = readScenario(scenario);
  const at = (part, length) => (time) => {
    const out = new Float64Array(length);
    reference[part](time, out);
    return Array.from(out, (entry) => Number(entry.toFixed(12)) + 0);
  };
  return { state: at('state', system.stateCount), input: at('input', system.inputCount) };
}

for (const name of ['spiral', 'quadrotor', 'rendezvous']) {
  t.test(`the reference of ${name} solves the model's equations`, async (t) => {
    const scenario = loadScenario(name);
    const { A, B } = scenario.system;
    const { state, input } = referenceOf(scenario);
    for (const time of [0.3, 0.7].map((share) => share * scenario.duration)) {
      const [before, after] = [state(time - 1e-4), state(time + 1e-4)];
      const errors = A.map((row, i) => (after[i] - before[i]) / 2e-4 - dot(row, state(time)) - dot(B[i], input(time)));
      t.ok(Math.hypot(...errors) < 1e-6, `the residual at ${time} is ${errors}`);
    }
  });
}

t.test('a curve passes through the points of its formula', async (t) => {
  const reference = {
    type: 'curve',
    centre: [1, 2],
    velocity: [0, 1],
    amplitude: 2,
    growth: 1,
    frequency: [Math.PI / 4, 0],
  };
  t.same(referenceOf(crossing({ reference })).state(2).slice(0, 2), [5, 4]);
});

t.test('waypoints are joined by straight lines, with rest at both ends', async (t) => {
  const reference = {
    type: 'waypoints',
    times: [1, 3, 4],
    positions: [
      [0, 0],
      [4, 2],
      [4, 5],
    ],
  };
  const { state } = referenceOf(crossing({ reference }));
  t.same([0, 2, 3.5, 9].map(state), [
    [0, 0, 0, 0],
    [2, 1, 2, 1],
    [4, 3.5, 0, 3],
    [4, 5, 0, 0],
  ]);
});

t.test('a table of states and inputs is interpolated as it is', async (t) => {
  const reference = {
    type: 'states',
    times: [0, 2],
    states: [
      [0, 0, 0, 0],
      [2, 4, 6, 8],
    ],
    inputs: [
      [0, 0],
      [2, -2],
    ],
  };
  const { state, input } = referenceOf(crossing({ reference }));
  t.same(
    [state(1), input(1)],
    [
      [1, 2, 3, 4],
      [1, -1],
    ],
  );
});

t.test('a goal comes with the input that holds it against the free motion', async (t) => {
  const { state, input } = referenceOf({
    ...loadScenario('rendezvous'),
    reference: { type: 'goal', position: [100, 5] },
  });
  t.same(
    [state(7), input(7)],
    [
      [100, 5, 0, 0],
      [-3.8307e-4, 0],
    ],
  );
});

t.test("the planner's window slides along the reference", async (t) => {
  const setup = readScenario(crossing({ reference: { type: 'curve', amplitude: [1, 0], frequency: 1 } }));
  const window = new ReferenceWindow(setup.reference, setup);
  window.moveTo(3);
  t.ok(window.states.every((state, stage) => Math.abs(state[0] - Math.sin((3 + stage) * 0.05)) < 1e-12));
  t.ok(window.inputs.every((input, stage) => Math.abs(input[0] + Math.sin((3.5 + stage) * 0.05)) < 1e-12));
});
