import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // test/services needs PowerDNS, Gitea, Redis or Chromium; `.ci/run` provides them.
    exclude: ["**/node_modules/**", ...(process.env.WITH_SERVICES ? [] : ["test/services/**"])],
    // The default leaves a core idle, which on a small machine doubles the time.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
