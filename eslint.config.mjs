import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of lib/ may import from the others. docs/architecture.md gives the reasons. */
const MAY_IMPORT = {
  text: [],
  input: [],
  termcap: [],
  terminal: ['text', 'input', 'termcap'],
  posix: ['native'],
  windows: ['native', 'text', 'input', 'terminal', 'posix'],
  restore: ['native', 'posix', 'windows'],
  termios: ['native', 'terminal', 'posix', 'windows', 'restore'],
  console: ['native', 'text', 'input', 'termcap', 'terminal', 'posix', 'windows', 'restore', 'termios'],
  screen: ['text', 'terminal', 'restore', 'console'],
  'line-edit': ['native', 'text', 'input', 'terminal', 'posix', 'restore', 'console', 'screen'],
  terme: ['text', 'terminal', 'console'],
  testing: ['text', 'input', 'terminal', 'console', 'screen'],
};

/** The Node modules open to the folders that are pure, or that only read files. */
const NODE_MODULES = { text: [], input: ['util'], termcap: ['fs', 'path', 'os'], terminal: [] };

const layers = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const closed = ['index', 'native', ...Object.keys(MAY_IMPORT)].filter((name) => ![folder, ...allowed].includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${closed.join('|')})(/|$)`,
      message: `lib/${folder} may use: ${allowed.join(', ') || 'no other folder'}.`,
    },
    { regex: '^koffi$', allowTypeImports: true, message: 'Load koffi through lib/native.' },
  ];
  if (folder === 'screen') {
    patterns.push({
      regex: '/console/(session|scopes|ownership|writer|device|queries|reading/.*|drawing/display)$',
      message: 'Drawing goes through a Surface.',
    });
  }
  if (folder in NODE_MODULES) {
    patterns.push({
      regex: `^node:(?!(${NODE_MODULES[folder].join('|')})$)`,
      allowTypeImports: true,
      message: `lib/${folder} does no such I/O.`,
    });
  }
  return {
    files: [`lib/${folder}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
});

export default [
  { ignores: ['dist/', '.cache/', 'spec/released/examples/'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-control-regex': 'off' },
  },
  {
    files: ['lib/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // What is slow to load is required where it is first used.
      '@typescript-eslint/no-require-imports': ['error', { allow: ['^node:', '^koffi$', '^@xterm/', '^\\./'] }],
    },
  },
  {
    files: ['lib/text/**', 'lib/input/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Date', 'performance', 'setTimeout', 'setImmediate'] },
  },
  ...layers,
  {
    files: ['spec/**', '**/*.cjs'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
];
