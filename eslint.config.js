import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A folder imports only from those before it in its list.
const PORTABLE_LAYERS =
  'input math model geometry risk solvers route planner control certificate pilot sim studies'.split(' ');
const LAYERS = [...PORTABLE_LAYERS, 'io', 'report', 'playground', 'serve', 'cli'];
const PLANNER_LAYERS = ['request', 'problem', 'guidance', 'subproblem', 'verify', 'search', 'embedding'];
const MOST_FILES_IN_A_FOLDER = 18;

const forbid = (names, message) => ({ regex: `^(\\.\\./)+(${names.join('|')})(/|\\.js$)`, message });
const restrict = (folder, patterns) => ({
  files: [`src/${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

function layerPatterns(layer) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const unrelated = layer === 'solvers' ? ['model', 'geometry', 'risk'] : [];
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...unrelated, ...later, '-'].join('|')})/`,
      message: `${layer}/ may not import this layer.`,
    },
  ];
  if (!PORTABLE_LAYERS.includes(layer)) return patterns;
  return [
    ...patterns,
    { regex: '^node:', message: `${layer}/ must also run in a browser.` },
    forbid(['index'], 'Import from the layer, not from the entry point.'),
  ];
}

function plannerRules(layer, position) {
  const later = [...PLANNER_LAYERS.slice(position + 1), 'planner', 'create'];
  const oneWay = forbid(later, `planner/${layer}/ may not import a later part of the planner.`);
  return restrict(`planner/${layer}`, [...layerPatterns('planner'), oneWay]);
}

const smallFolders = {
  create: (context) => ({
    Program(node) {
      const entries = readdirSync(dirname(context.filename), { withFileTypes: true });
      const count = entries.filter((entry) => entry.isFile()).length;
      if (count > MOST_FILES_IN_A_FOLDER)
        context.report({ node, message: `This folder has ${count} files. Split it.` });
    },
  }),
};

export default tseslint.config(
  { ignores: ['dist', 'out', '.cache', '.tap', 'wasm/build'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  { plugins: { local: { rules: { 'small-folders': smallFolders } } }, rules: { 'local/small-folders': 'error' } },
  LAYERS.map((layer) => restrict(layer, layerPatterns(layer))),
  PLANNER_LAYERS.map(plannerRules),
);
