/** Unit tests sit beside their source. Tests in test/ use the built package, as a user does. */
module.exports = {
  testEnvironment: "node",
  roots: ["<rootDir>/src", "<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: {
    "\\.ts$": [
      "@swc/jest",
      {
        jsc: {
          parser: { syntax: "typescript", decorators: true },
          transform: { decoratorVersion: "2022-03" },
          target: "es2022",
        },
      },
    ],
  },
  // A first start runs the TypeScript checker, and many tests start child processes.
  testTimeout: 120_000,
};
