import type { Command } from 'commander';
import { joinShards } from '../../studies/experiment/shard.js';
import { type PublishOptions, publish } from '../experiment/publish.js';
import { readShard } from '../experiment/shard-file.js';
import { outOption } from '../out-path.js';

export const examples = [
  'drp experiment circle --runs 4 --shard 1/2',
  'drp experiment circle --runs 4 --shard 2/2',
  'drp merge out/experiment.shard-1-of-2.json out/experiment.shard-2-of-2.json',
];

export function define(command: Command): void {
  command
    .argument('<shards...>', 'the file of every shard, in any order')
    .addOption(outOption())
    .option('--no-page', 'write only the JSON and the CSV')
    .action(async (names: string[], options: PublishOptions) => {
      const files = names.map((name) => ({ name, shard: readShard(name) }));
      await publish(files[0].shard.design, joinShards(files), options);
    });
}
