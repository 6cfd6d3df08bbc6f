// Finds a file in a folder, or through a page of links such as that of a package in a Python index (PEP 503).
import { existsSync, readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { pathToFileURL } from 'node:url';
import { parseHTML } from 'linkedom';
import { EnvHttpProxyAgent, fetch } from 'undici';
import type { PipSettings } from './pip-settings.js';

const TIMEOUT_MS = 60_000;

/** The address as it may be shown, without a password. */
export const withoutLogin = (address: string): string => address.replace(/\/\/[^/]*@/, '//');

/** The listing's login goes to its own host only. Returns the bytes, and their address after any redirection. */
async function read(url: URL, listing: URL, { cert, proxy }: PipSettings): Promise<[Buffer, string]> {
  if (url.protocol === 'file:') return [readFileSync(url), url.href];
  const { username, password } = url.username === '' && url.origin === listing.origin ? listing : url;
  const login = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64');
  const tls = cert && existsSync(cert) ? { ca: [...rootCertificates, readFileSync(cert, 'utf8')] } : {};
  const response = await fetch(withoutLogin(url.href), {
    headers: { accept: 'text/html, */*;q=0.1', ...(username !== '' && { authorization: `Basic ${login}` }) },
    dispatcher: new EnvHttpProxyAgent({ httpProxy: proxy, httpsProxy: proxy, connect: tls, requestTls: tls }),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return [Buffer.from(await response.arrayBuffer()), response.url];
}

export async function fetchListed(address: string, file: string, settings: PipSettings): Promise<Buffer> {
  const listing = /^(https?|file):/i.test(address) ? new URL(address) : pathToFileURL(address);
  if (listing.protocol === 'file:' && !listing.pathname.endsWith('.html')) {
    return readFileSync(new URL(file, listing.href.replace(/\/*$/, '/')));
  }
  const [page, base] = await read(listing, listing, settings);
  const links = [...parseHTML(String(page)).document.querySelectorAll('a[href]')];
  const found = links
    .map((link) => new URL(link.getAttribute('href') ?? '', base))
    .find(({ pathname }) => pathname.endsWith(`/${file}`));
  if (found === undefined) throw new Error('the file is not listed');
  return (await read(found, listing, settings))[0];
}
