import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../run.js';

export const BINDINGS = join(ROOT, 'wasm');
export const OUTPUT = join(BINDINGS, 'build');

const STACK_BYTES = 256 * 1024;
/** Enough that ordinary problems never grow it: once any memory has grown, V8 slows every typed array down. */
const MEMORY_BYTES = 16 * 1024 * 1024;
export const EMCC_FLAGS = [
  '--no-entry',
  '-sSTANDALONE_WASM',
  '-sALLOW_MEMORY_GROWTH',
  `-sINITIAL_MEMORY=${MEMORY_BYTES}`,
  `-sTOTAL_STACK=${STACK_BYTES}`,
  // Emscripten would look for the import in wasm/host.h in its own JavaScript library.
  '-sERROR_ON_UNDEFINED_SYMBOLS=0',
];
export const CLANG_FLAGS = [
  '-mexec-model=reactor',
  `-Wl,--strip-all,--stack-first,--initial-memory=${MEMORY_BYTES},-z,stack-size=${STACK_BYTES}`,
];

/** One entry of wasm/sources.json. */
export interface Recipe {
  /** The Python package whose source release holds the C code, and the name of our module. */
  name: string;
  title: string;
  version: string;
  sha256: string;
  /** Where the release keeps its headers and C files. */
  folders: string[];
  /** C files that are left out. */
  skip: string[];
  /** A function that the solver calls once per iteration, where the binding looks at the clock. */
  iterationHook: string;
  licences: Record<string, string>;
}

/** Why a solver cannot be built here, and what to do about it, in one sentence. */
export class BuildError extends Error {}

export function readRecipes(): Recipe[] {
  const pinned = JSON.parse(readFileSync(join(BINDINGS, 'sources.json'), 'utf8')) as Record<string, Recipe>;
  return Object.entries(pinned).map(([name, recipe]) => ({ ...recipe, name }));
}

/** Our own files that go into the module. */
export function bindingFiles({ name }: Recipe): string[] {
  return [`${name}_binding.c`, ...readdirSync(BINDINGS).filter((file) => file.endsWith('.h'))].sort();
}

/** The flags that both compilers take. No fast-math: results must not depend on the compiler's choices. */
export function commonFlags({ folders, iterationHook }: Recipe): string[] {
  const includes = ['.', ...folders].map((folder) => `-I${folder}`);
  return ['-O3', '-msimd128', '-DNDEBUG', `-Wl,--wrap=${iterationHook}`, ...includes];
}

export function sha256(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/** Changes whenever the module has to be built again. */
export function fingerprint(recipe: Recipe): string {
  const bindings = bindingFiles(recipe).map((file) => readFileSync(join(BINDINGS, file), 'utf8'));
  return sha256(JSON.stringify([recipe, commonFlags(recipe), EMCC_FLAGS, CLANG_FLAGS, bindings]));
}
