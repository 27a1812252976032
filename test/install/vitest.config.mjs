import { defineConfig } from "vitest/config";

// These checks use the packages as a user does: installed, in folders outside the checkout.
export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.check.ts"],
    globalSetup: "pack.ts",
    maxWorkers: 2,
    testTimeout: 400_000,
    hookTimeout: 400_000,
  },
});
