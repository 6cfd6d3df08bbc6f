import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { type IncomingMessage, type Server, type ServerResponse, createServer } from 'node:http';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WASM_FILES } from './wasm-files.js';

const LOOPBACK = '127.0.0.1';

const BUNDLE = fileURLToPath(new URL('./bundle/', import.meta.url));

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.wasm': 'application/wasm',
};

const HEADERS = {
  // `ndarray` compiles its accessors from text.
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'unsafe-eval'; img-src data:",
  // Only an isolated page gets a clock that is fine enough to time one plan.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

/** Everything that is served, by address. No part of a request ever becomes part of a file's path. */
function listFiles(): Map<string, string> {
  const { resolve } = createRequire(import.meta.url);
  return new Map([
    ['/', join(BUNDLE, 'index.html')],
    ...readdirSync(BUNDLE).map((name) => [`/${name}`, join(BUNDLE, name)] as const),
    ...Object.entries(WASM_FILES).map(([backend, name]) => [`/${backend}.wasm`, resolve(name)] as const),
  ]);
}

async function answer(
  files: Map<string, string>,
  { method, url = '' }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (method !== 'GET' && method !== 'HEAD') {
    response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    return;
  }
  const file = files.get(url.split('?')[0]);
  // A rebuild may have removed the file.
  const body = file && (await readFile(file).catch(() => undefined));
  if (file && body) response.writeHead(200, { ...HEADERS, 'Content-Type': CONTENT_TYPES[extname(file)] }).end(body);
  else response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
}

/** Serves the playground to this computer alone. Port 0 takes any free one. */
export async function servePlayground(port: number): Promise<Server> {
  const files = listFiles();
  const server = createServer((request, response) => void answer(files, request, response));
  await once(server.listen(port, LOOPBACK), 'listening');
  return server;
}
