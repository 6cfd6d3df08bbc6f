import t from 'tap';
import { exampleNames } from '../../dist/io/examples.js';
import { loadScenario } from '../../dist/io/scenario.js';
import { simulate } from '../../dist/sim/simulate.js';

for (const name of exampleNames('scenarios')) {
  t.test(`in ${name} the obstacles are in the way, and L1 passes them`, async (t) => {
    const scenario = loadScenario(name);
    const fly = (method) => simulate(scenario, { method, seed: 11 });
    const l1 = await fly('l1');
    t.match(l1, { failed: false, saturatedSteps: 0 });
    t.not(l1.arrived, false);
    t.ok((await fly('blind')).collisions > 0);
    // Along a route, the cost is mostly the way that is left.
    if (!scenario.reference.speed) t.ok((await fly('baseline')).cost > l1.cost, 'at less cost than the baseline');
  });
}
