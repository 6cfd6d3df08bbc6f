// Reads where the user has told pip, or uv, to look for packages. Neither needs to be installed.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

export interface PipSettings {
  /** Folders and pages that list the archives of a package. */
  listings(name: string): string[];
  /** A file of trusted certificates. */
  cert?: string;
  proxy?: string;
}

/** In rising order of precedence. Those of other systems do not exist, and do no harm. */
function configFiles(env: NodeJS.ProcessEnv): string[] {
  const home = homedir();
  const inFolders = (folders: (string | undefined)[], ...path: string[]): string[] =>
    folders.flatMap((folder) => (folder ? join(folder, ...path) : []));
  const shared = [...(env.XDG_CONFIG_DIRS ?? '/etc/xdg').split(delimiter), '/Library/Application Support'];
  const own = [join(home, 'Library/Application Support'), env.XDG_CONFIG_HOME ?? join(home, '.config')];
  return [
    ...inFolders(shared, 'pip', 'pip.conf'),
    ...inFolders(['/etc', join(home, '.pip')], 'pip.conf'),
    ...inFolders(own, 'pip', 'pip.conf'),
    ...inFolders([env.ProgramData, home, env.APPDATA], 'pip', 'pip.ini'),
    ...['pip.conf', 'pip.ini'].flatMap((name) => inFolders([env.VIRTUAL_ENV ?? env.CONDA_PREFIX], name)),
    ...inFolders([env.PIP_CONFIG_FILE]),
  ];
}

/** The values of an INI file by `section.key`. An indented line continues the one before. */
function readIni(path: string): [string, string][] {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch {
    return [];
  }
  let section = '';
  const lines = text.replace(/^\s*[#;].*/gm, '').replace(/\r?\n[ \t]+(?![\w-]+\s*=|\[)/g, ' ');
  return lines.split('\n').flatMap((line): [string, string][] => {
    section = /^\s*\[(.*)\]/.exec(line)?.[1] ?? section;
    const [, key, value] = /^\s*([\w-]+)\s*[=:](.*)/.exec(line) ?? [];
    return key === undefined ? [] : [[`${section}.${key.replaceAll('_', '-')}`, value.trim()]];
  });
}

export function readPipSettings(env: NodeJS.ProcessEnv = process.env): PipSettings {
  // By pip's rule, the null device turns every file off.
  const files = new Map(/^(\/dev\/null|nul)$/.test(env.PIP_CONFIG_FILE ?? '') ? [] : configFiles(env).flatMap(readIni));
  const setting = (key: string): string | undefined =>
    env[`PIP_${key.toUpperCase().replaceAll('-', '_')}`] ||
    ['download', 'global', 'install'].map((section) => files.get(`${section}.${key}`)).find(Boolean);
  const listOf = (text: string | undefined): string[] => text?.split(/\s+/).filter(Boolean) ?? [];

  const main = setting('index-url') ?? env.UV_DEFAULT_INDEX ?? env.UV_INDEX_URL;
  const isOffline = /^(1|true|yes|on)$/i.test(setting('no-index') ?? '');
  const indexes = isOffline ? [] : [...listOf(main), ...listOf(setting('extra-index-url'))];
  return {
    listings: (name) => [...listOf(setting('find-links')), ...indexes.map((url) => url.replace(/\/*$/, `/${name}/`))],
    cert: setting('cert') ?? env.REQUESTS_CA_BUNDLE ?? env.SSL_CERT_FILE,
    proxy: setting('proxy'),
  };
}
