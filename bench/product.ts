/** The repository's root, found through the package's own name so that it also holds for bundled code. */
export const ROOT = new URL('./', import.meta.resolve('drp-l1ac/package.json'));

/** A module of the built package. Its type comes from the source, so that type checking needs no build. */
export function loadBuilt<Module>(path: string): Promise<Module> {
  return import(new URL(`dist/${path}`, ROOT).href) as Promise<Module>;
}
