import { join } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { ROOT, isDependency } from '../run.js';

const ENTRIES = ['index', 'solvers/index'];
/** Where tsconfig.build.json puts the declarations of single modules. */
const DECLARATIONS = join(ROOT, '.cache/types');

/** Writes the declarations of the entry points, with the public types alone. The rest would need zod's. */
export async function bundleTypes(): Promise<void> {
  const bundle = await rollup({
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, join(DECLARATIONS, `${entry}.d.ts`)])),
    external: /^[a-z@][^:]*$/,
    treeshake: { moduleSideEffects: false },
    plugins: [dts()],
  });
  const { output } = await bundle.write({ dir: join(ROOT, 'dist'), chunkFileNames: 'chunks/[name].d.ts' });
  const imports = output.flatMap((file) => (file.type === 'chunk' ? file.imports : []));
  for (const name of imports.filter((path) => !path.endsWith('.d.ts'))) {
    if (!isDependency(name) && !isDependency(`@types/${name}`)) {
      throw new Error(`The public types need "${name}", which is not installed with the package.`);
    }
  }
}
