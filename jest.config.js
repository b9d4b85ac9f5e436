// The IR verifier runs after every pass.
process.env.PATHWISE_VERIFY = '1';

// The tests load the built package from dist/, so they run the code that users get.
module.exports = {
  testMatch: ['<rootDir>/__tests__/**/*.test.js'],
  modulePathIgnorePatterns: ['<rootDir>/bench/', '<rootDir>/examples/'],
  transform: {},
  testTimeout: 180_000,
  // The slowest files spend much of their time waiting for installs.
  maxWorkers: '100%',
};
