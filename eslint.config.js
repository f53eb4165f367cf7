import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';
import { SERVER_LIBRARIES } from './scripts/bundle/server-code.js';
import { BUILT_REPORT, QUERY_IN_CONTROLLER, RESTATED_VISIBILITY } from './scripts/lint/habits.js';
import { oneWayImports } from './scripts/lint/one-way-imports.js';

const TYPED_RULES = {
  '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
  // Libraries declare plain shapes as classes (Nest's options), and subclasses without saying so (OpenPGP's keys).
  '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
  '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
  '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
  '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
};

/** Bans the imports that match. It looks at `import('…')` too, unless only types would come of it. */
function banImports(files, regex, message, options = {}) {
  const selector = `:matches(ImportExpression, TSImportType) Literal[value=/${regex.replaceAll('/', '\\x2F')}/]`;
  return {
    files,
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [{ regex, message, ...options }] }],
      'no-restricted-syntax': options.allowTypeImports ? 'off' : ['error', { selector, message }],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'storage', 'coverage', '.cache', 'web/src/api/generated.d.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'migrations/*.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.build.json' } },
    rules: TYPED_RULES,
  },
  {
    files: ['web/src/**/*.{ts,vue}'],
    extends: [ts.configs.strictTypeChecked, vue.configs['flat/essential']],
    languageOptions: {
      globals: globals.browser,
      parserOptions: { parser: ts.parser, project: 'web/tsconfig.json', extraFileExtensions: ['.vue'] },
    },
    // HTML reaches the page only through web/src/markup/sanitize.ts.
    rules: { ...TYPED_RULES, 'vue/no-v-html': 'error' },
  },
  { files: ['test/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    plugins: { shed: { rules: { 'one-way-imports': oneWayImports } } },
    rules: { 'shed/one-way-imports': 'error', 'no-restricted-syntax': ['error', RESTATED_VISIBILITY, BUILT_REPORT] },
  },
  {
    files: ['src/**/*.controller.ts'],
    rules: { 'no-restricted-syntax': ['error', RESTATED_VISIBILITY, BUILT_REPORT, QUERY_IN_CONTROLLER] },
  },
  banImports(['src/formats/**'], SERVER_LIBRARIES, 'Formats are plain functions, without Nest and the database.'),
  banImports(
    ['src/cli/**'],
    `${SERVER_LIBRARIES}|\\.\\./(accounts|community|discovery|feeds|ingest|protocols|registry|server)/|\\.\\./platform/(?!package\\.js)`,
    'Client commands speak only HTTP. Server commands load the server with import().',
    { allowTypeImports: true },
  ),
);
