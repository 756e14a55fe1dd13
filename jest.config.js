module.exports = {
  roots: ['<rootDir>/spec'],
  testMatch: ['**/*.spec.ts'],
  // These need the network, and have their own command.
  testPathIgnorePatterns: ['<rootDir>/spec/package/'],
  testTimeout: 60_000,
  transform: {
    '\\.[jt]s$': [
      'ts-jest',
      {
        tsconfig: {
          rootDir: '.',
          target: 'es2022',
          module: 'commonjs',
          isolatedModules: true,
          allowJs: true,
          esModuleInterop: true,
        },
      },
    ],
  },
  // get-east-asian-width ships as an ES module only.
  transformIgnorePatterns: ['node_modules[/\\\\](?!get-east-asian-width)', '<rootDir>/dist/'],
};
