// Usage: clang.ts FOLDER ARGUMENTS... -o FILE
// This Clang is itself WebAssembly and blocks its thread, so each solver gets a process of its own.
import { type Tree, commands } from '@yowasp/clang';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

function readTree(folder: string): Tree {
  const tree: Tree = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) tree[entry.name] = readTree(path);
    else if (/\.[ch]$/.test(entry.name)) tree[entry.name] = readFileSync(path);
  }
  return tree;
}

const [folder, ...args] = process.argv.slice(2);
const output = args[args.length - 1];
const files = (await commands.clang(args, readTree(folder), { fetchProgress: () => {} })) as Tree;
writeFileSync(join(folder, output), files[output] as Uint8Array);
