import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../input/errors.js';
import { builtInScenarioNames, scenarioPath } from '../../io/scenario.js';
import { readText } from '../../io/text.js';
import { writeFiles } from '../../io/write.js';
import { printResult } from '../output.js';

export const examples = ['drp init', 'drp init drone.json --from quadrotor'];

export function define(command: Command): void {
  command
    .argument('[file]', 'where to write it', 'scenario.json')
    .option('--from <scenario>', `what to start from: ${builtInScenarioNames().join(', ')}`, 'figure-eight')
    .option('--force', 'replace the file if it exists')
    .action(async (target: string, options: { from: string; force?: boolean; json?: boolean }) => {
      // `drp init circle` asks for that scenario, and not for a file without an extension.
      const isBuiltIn = command.getOptionValueSource('from') === 'default' && builtInScenarioNames().includes(target);
      const [file, from] = isBuiltIn ? [`${target}.json`, target] : [target, options.from];
      if (existsSync(file) && !options.force) {
        throw new InputError(file, 'a file that already exists', 'a new name, or --force to replace it');
      }
      await writeFiles({ [file]: readText(scenarioPath(from)) });
      printResult(options, { file, from }, () => `Wrote ${file}. Edit it, then run: drp simulate ${file}`);
    });
}
