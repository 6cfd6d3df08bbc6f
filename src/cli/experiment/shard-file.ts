import { readStored } from '../../io/stored.js';
import { writeFiles } from '../../io/write.js';
import { EXPERIMENT_VERSION } from '../../studies/experiment/result.js';
import { type Shard, shardSchema } from '../../studies/experiment/shard.js';

export function readShard(path: string): Shard {
  return readStored(path, { kind: 'a shard of an experiment', version: EXPERIMENT_VERSION, schema: shardSchema });
}

export function writeShard(path: string, shard: Shard): Promise<void> {
  return writeFiles({ [path]: `${JSON.stringify(shard)}\n` });
}
