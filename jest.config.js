import { availableParallelism } from 'node:os';

// These need more than the checkout, so each runs alone, when TEST_SUITE names it.
const SEPARATE_SUITES = ['corpus', 'interop', 'browser', 'package', 'faults', 'releases'];
// The tests in these folders need no database and no build. They are part of `npm test` too.
const QUICK_FOLDERS = ['formats', 'platform', 'bench'];
const suite = process.env.TEST_SUITE;
const folders = suite === 'quick' ? QUICK_FOLDERS : [suite ?? ''];

export default {
  roots: folders.map((folder) => `<rootDir>/test/${folder}`),
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: suite ? [] : SEPARATE_SUITES.map((name) => `<rootDir>/test/${name}/`),
  // Jest would leave one core free, which on a machine with two means one test file at a time.
  // The files of `npm test` also wait for timeouts and rate limits, and one more worker fills those gaps.
  maxWorkers: Math.min(availableParallelism() + (SEPARATE_SUITES.includes(suite) ? 0 : 1), 8),
  testTimeout: 60_000,
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
};
