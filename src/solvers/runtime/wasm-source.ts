import { SolverUnavailableError, messageOf } from '../errors.js';
import type { Backend, WasmSource } from '../problem.js';

const WASM_MAGIC = '\0asm';
export const HTML_FAULT = 'is an HTML page, not WebAssembly, which is how many servers answer for a missing file';

async function download(address: string | URL): Promise<Uint8Array> {
  // Asked for at run time, so that a bundler for the browser never sees a Node module.
  const files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  const text = String(address);
  if (files && !/^(https?|data|blob):/i.test(text)) return files.readFile(/^file:/i.test(text) ? new URL(text) : text);
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

function bytesOf(source: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source);
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
}

/** The bytes of a WebAssembly module, from wherever the user keeps it. */
export async function readWasm(backend: Backend, source: WasmSource): Promise<Uint8Array<ArrayBuffer>> {
  const isAddress = typeof source === 'string' || source instanceof URL;
  const origin = isAddress ? String(source).slice(0, 200) : 'the data given as wasm';
  let bytes: Uint8Array;
  try {
    bytes = isAddress ? await download(source) : bytesOf(source);
  } catch (cause) {
    throw new SolverUnavailableError(backend, `${origin} could not be read (${messageOf(cause)})`, { cause });
  }
  const opening = new TextDecoder().decode(bytes.subarray(0, 256));
  if (opening.startsWith(WASM_MAGIC)) return bytes as Uint8Array<ArrayBuffer>;
  const reason = opening.trimStart().startsWith('<') ? `${origin} ${HTML_FAULT}` : `${origin} is not WebAssembly`;
  throw new SolverUnavailableError(backend, reason);
}
