// Stryker runs from the repository's root.
import jest from "./jest.config.js";

const { transform, moduleNameMapper, transformIgnorePatterns } = jest.projects[0];

export default {
  testRunner: "jest",
  mutate: ["packages/core/src/**/*.ts", "!packages/core/src/outgoing.ts"], // The publishing tests cover that file.
  // These change wording and defaults; the other kinds remove or bend checks.
  mutator: { excludedMutations: ["StringLiteral", "ObjectLiteral", "ArrayDeclaration", "Regex"] },
  ignoreStatic: true,
  tsconfigFile: "none", // Rewriting it needs an API that TypeScript 7 lacks, and jest does not read it.
  ignorePatterns: ["dist", "data"],
  reporters: ["clear-text", "json"],
  clearTextReporter: { logTests: false, reportTests: false },
  concurrency: 2,
  jest: {
    enableFindRelatedTests: false,
    config: {
      transform,
      moduleNameMapper,
      transformIgnorePatterns,
      testTimeout: 10_000,
      testMatch: ["<rootDir>/test/{core,http}/*.test.js"],
      testPathIgnorePatterns: ["stories"], // It runs the built command line.
    },
  },
};
