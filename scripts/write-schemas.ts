// Writes schemas/ from the checks that the readers use. With --check, it fails if a file there is out of date.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import * as z from 'zod';
import { PROBLEM_FORMAT } from '../src/io/problem.js';
import { SCENARIO_FORMAT } from '../src/io/scenario.js';
import { writeFiles } from '../src/io/write.js';

const FORMATS = { problem: PROBLEM_FORMAT, scenario: SCENARIO_FORMAT };

for (const [name, { schema, version }] of Object.entries(FORMATS)) {
  const path = fileURLToPath(new URL(`../schemas/${name}.schema.json`, import.meta.url));
  const whole = schema.extend({ $schema: z.string().optional() }).meta({
    title: `drp-l1ac ${name} file, version ${version}`,
  });
  // Draft 7 is the newest that every editor knows.
  const json = z.toJSONSchema(whole, { target: 'draft-7', io: 'input', unrepresentable: 'any' });
  const text = await format(JSON.stringify(json), { ...(await resolveConfig(path)), filepath: path });
  if (!process.argv.includes('--check')) {
    await writeFiles({ [path]: text });
  } else if (readFileSync(path, 'utf8').replaceAll('\r\n', '\n') !== text) {
    console.error(`${path} is out of date: run "npm run schemas".`);
    process.exitCode = 1;
  }
}
