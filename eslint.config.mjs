import js from '@eslint/js';
import globals from 'globals';

const emscripten = ['mergeInto', 'LibraryManager', 'FS', 'SYSCALLS', 'HEAP32', 'HEAPU8', 'DECODERS', 'stringToUTF8'];
const within = (folder, names) => ({ files: [`${folder}/**/*.{js,mjs}`], languageOptions: { globals: names } });

export default [
  { ignores: ['build', 'dist'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      // Text from files must never become markup.
      'no-restricted-properties': ['error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'].map((property) => ({ property }))],
    },
  },
  within('ext/frontends/web/page', globals.browser),
  within('ext/frontends/web/worker', { ...globals.worker, createEngine: 'readonly' }),
  within('ext/frontends/node', globals.node),
  within('ext/packaging/wasm', { ...globals.worker, ...Object.fromEntries(emscripten.map((name) => [name, 'readonly'])) }),
  within('sql-tests', { ...globals.node, ...globals.browser, ...globals.worker }),
];
