import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A layer imports only from the layers before it.
const PORTABLE_LAYERS = ['input', 'math', 'model', 'geometry', 'risk', 'solvers', 'planner', 'control', 'sim'];
const LAYERS = [...PORTABLE_LAYERS, 'io', 'report', 'playground', 'cli'];

function layerRules(layer, position) {
  const forbidden = layer === 'solvers' ? ['model', 'geometry', 'risk'] : [];
  forbidden.push(...LAYERS.slice(position + 1));
  const patterns = [];
  if (forbidden.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `${layer}/ may not import this layer.` });
  }
  if (PORTABLE_LAYERS.includes(layer)) {
    patterns.push({ regex: '^node:', message: `${layer}/ must also run in a browser.` });
    patterns.push({ regex: '^\\.\\./index\\.js$', message: 'Import from the layer, not from the entry point.' });
  }
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default tseslint.config(
  { ignores: ['dist', 'out', '.tap', 'wasm/build'] },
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
  LAYERS.map(layerRules),
);
