import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import t from 'tap';
import { ROOT, USER_ENV } from '../support/cli.js';

const env = { ...USER_ENV, PYTHONPATH: join(ROOT, 'python'), PYTHONDONTWRITEBYTECODE: '1' };
const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3', 'python'];
const python = candidates.find((name) => spawnSync(name, ['-c', 'import drp_l1ac'], { env }).status === 0);
const skip = !python && !process.env.CI && 'no Python with NumPy was found; PYTHON may name one';

t.test('the Python client passes its own tests', { skip }, async (t) => {
  const { status, stderr } = spawnSync(python, [join(ROOT, 'test/serve/client.py')], { env, encoding: 'utf8' });
  t.equal(status, 0, 'unittest', { stderr });
  t.match(stderr, /Ran [1-9]\d* tests/);
});
