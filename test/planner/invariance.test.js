import fc from 'fast-check';
import t from 'tap';
import { crossing, planOnce, pointMass } from '../support/planning.js';

const options = pointMass({ inputLimits: { norm: 9 }, horizon: 20 });

/** Applies `place` to positions and `direction` to velocities. */
function mapped(request, { place, direction = place, shape = (given) => given }) {
  const state = (entries) => [...place(entries.slice(0, 2)), ...direction(entries.slice(2))];
  return {
    state: state(request.state),
    reference: { states: request.reference.states.map(state) },
    obstacles: request.obstacles.map((obstacle) => ({
      shape: shape(obstacle.shape),
      samples: obstacle.samples.map((stage) => stage.map(place)),
    })),
  };
}

/** `change` gives the changed options and request, and what they do to an input. */
function holds(name, parameter, change) {
  t.test(`the plan is the same ${name}`, async (t) => {
    const property = fc.asyncProperty(fc.nat(1000), parameter, async (seed, value) => {
      const request = crossing(options, seed, { count: 3, hasCorners: seed % 2 === 0 });
      const changed = change(request, value);
      const plan = await planOnce(options, request);
      const other = await planOnce(changed.options ?? options, changed.request);
      const back = changed.back ?? ((input) => input);
      const errors = other.inputs.flatMap((input, k) => back(input).map((entry, i) => entry - plan.inputs[k][i]));
      return (
        other.status === plan.status && Math.abs(other.cost / plan.cost - 1) < 1e-5 && Math.hypot(...errors) < 0.02
      );
    });
    await t.resolves(fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true }));
  });
}

holds('in millimetres and in kilometres', fc.constantFrom(1e3, 1e-3), (request, unit) => {
  const scaled = (vector) => vector.map((entry) => entry * unit);
  const perSquare = (weights) => weights.map((weight) => weight / unit ** 2);
  const { Q, R, Qf } = options.cost;
  const shape = (given) => (given.b ? { ...given, b: scaled(given.b) } : { ...given, radius: given.radius * unit });
  return {
    options: {
      ...options,
      cost: { Q: perSquare(Q), R: R / unit ** 2, Qf: perSquare(Qf) },
      inputLimits: { norm: 9 * unit },
      risk: { ...options.risk, radius: options.risk.radius * unit },
    },
    request: mapped(request, { place: scaled, shape }),
    back: (input) => input.map((entry) => entry / unit),
  };
});

holds('a million metres from the origin', fc.constantFrom(1e6, -5e6), (request, offset) => ({
  request: mapped(request, { place: ([x, y]) => [x + offset, y - offset], direction: (velocity) => velocity }),
}));

holds('when the scene is turned', fc.integer({ min: 1, max: 62 }), (request, tenths) => {
  const [c, s] = [Math.cos(tenths / 10), Math.sin(tenths / 10)];
  const place = ([x, y]) => [c * x - s * y, s * x + c * y];
  const shape = (given) => (given.A ? { ...given, A: given.A.map(place) } : given);
  return { request: mapped(request, { place, shape }), back: ([x, y]) => [c * x + s * y, c * y - s * x] };
});

holds('with the obstacles and samples in another order', fc.integer({ min: 1, max: 39 }), (request, cut) => {
  const shuffled = (list) => [...list.slice(cut), ...list.slice(0, cut)].reverse();
  const obstacles = request.obstacles.map(({ shape, samples }) => ({ shape, samples: samples.map(shuffled) }));
  return { request: { ...request, obstacles: shuffled(obstacles) } };
});
