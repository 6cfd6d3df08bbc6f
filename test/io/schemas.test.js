import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import t from 'tap';
import { readJson } from '../../dist/io/json.js';
import { ROOT, node } from '../support/cli.js';

const validatorOf = (name) =>
  new Ajv({ allowUnionTypes: true }).compile(JSON.parse(readFileSync(join(ROOT, `schemas/${name}.schema.json`))));

t.test('the published schemas are those of the checks', async (t) => {
  const { status, stderr } = node(['--import', 'tsx', 'scripts/write-schemas.ts', '--check'], { cwd: ROOT });
  t.strictSame({ status, stderr }, { status: 0, stderr: '' });
});

for (const name of ['problem', 'scenario']) {
  t.test(`the ${name} schema accepts the examples, and refuses their faulty copies`, async (t) => {
    const validate = validatorOf(name);
    const folder = join(ROOT, `examples/${name}s`);
    for (const example of readdirSync(folder)) {
      const file = readJson(join(folder, example));
      t.ok(validate(file), example, { errors: validate.errors });
      const faults = [{ horizn: 5 }, { risk: { beta: 1, radius: 1 } }, { cost: { Q: [['1']], R: 1 } }];
      t.notOk(faults.some((fault) => validate({ ...file, planner: { ...file.planner, ...fault } })));
    }
  });
}
