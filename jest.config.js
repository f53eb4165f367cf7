const typescript = {
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  roots: ['<rootDir>/test'],
};

export default {
  testTimeout: 60_000,
  projects: [{ ...typescript, displayName: 'formats', testMatch: ['<rootDir>/test/formats/**/*.test.ts'] }],
};
