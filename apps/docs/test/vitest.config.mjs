import { defineConfig } from "vitest/config";

// Building the site takes as long as half of the other tests, so its checks have a command of their own.
export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.check.ts"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
