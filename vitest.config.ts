import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // test/services needs PowerDNS, Redis or Chromium; `.ci/run` provides them.
    exclude: ["**/node_modules/**", ...(process.env.WITH_SERVICES ? [] : ["test/services/**"])],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
