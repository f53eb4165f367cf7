import { availableParallelism } from 'node:os';

// These need more than the checkout, so each runs alone, when TEST_SUITE names it.
const SEPARATE_SUITES = ['corpus', 'interop', 'browser', 'package', 'faults', 'releases'];
const suite = process.env.TEST_SUITE;

export default {
  roots: [suite ? `<rootDir>/test/${suite}` : '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: suite ? [] : SEPARATE_SUITES.map((name) => `<rootDir>/test/${name}/`),
  // Jest would leave one core free, which on a machine with two means one test file at a time.
  maxWorkers: Math.min(availableParallelism(), 8),
  testTimeout: 60_000,
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
};
