import t from 'tap';
import { ROOT, node } from '../support/cli.js';

// Each example asserts its own result.
for (const [name, output] of Object.entries({
  constraint: /keeps 0\.253 m/,
  'mixed-integer': /Passes below/,
  'own-terms': /y = 1\.500/,
  'outer-loop': /buys a radius of 0\.\d+/,
})) {
  t.test(`the ${name} example runs`, async (t) => {
    const { status, stdout, stderr } = node(['--import', 'tsx', `examples/embedding/${name}.ts`], { cwd: ROOT });
    t.equal(status, 0, 'exits with 0', { stderr });
    t.match(stdout, output);
  });
}
