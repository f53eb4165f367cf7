import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';
import { SERVER_LIBRARIES } from './scripts/bundle/server-code.js';

const TYPED_RULES = {
  '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
  // Libraries declare plain shapes as classes (Nest's options), and subclasses without saying so (OpenPGP's keys).
  '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
  '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
  '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
  '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
};

/** Imports point one way: protocols, catalog → registry → formats, platform. */
function layer(files, regex, message, options = {}) {
  // That rule sees neither `import('…')` nor `import('…').Type`.
  const selector = `:matches(ImportExpression, TSImportType) Literal[value=/${regex.replaceAll('/', '\\x2F')}/]`;
  return {
    files,
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [{ regex, message, ...options }] }],
      ...(!options.allowTypeImports && { 'no-restricted-syntax': ['error', { selector, message }] }),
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
  layer(
    ['src/formats/**'],
    `${SERVER_LIBRARIES}|\\.\\./(registry|protocols|catalog|server|cli)/|\\.\\./platform/(?!errors/)`,
    'Formats are plain functions. Of the platform, they may use only the error catalogue.',
  ),
  layer(
    ['src/platform/**'],
    '\\.\\./(registry|protocols|catalog|server|cli)/',
    'The platform knows nothing of its users.',
  ),
  layer(['src/registry/**'], '\\.\\./(protocols|catalog|server|cli)/', 'The core must not depend on its views.'),
  layer(['src/protocols/**'], '\\.\\./(catalog|server|cli)/', 'A protocol depends on the core alone.'),
  layer(['src/catalog/**'], '\\.\\./(protocols|server|cli)/', 'The catalogue depends on the core alone.'),
  layer(
    ['src/cli/**'],
    `${SERVER_LIBRARIES}|\\.\\./(protocols|catalog|server)/|\\.\\./registry/(?!auth/access-policy)|\\.\\./platform/(?!errors/|package\\.js)`,
    'Client commands speak only HTTP. Server commands load the server with import().',
    { allowTypeImports: true },
  ),
);
