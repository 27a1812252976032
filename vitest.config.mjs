import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    // Tests run on the sources, so that a change needs no build.
    alias: [
      { find: /^krylov$/, replacement: `${packages}/krylov/src/index.ts` },
      { find: /^krylov\/(.+)$/, replacement: `${packages}/krylov/src/$1.ts` },
      { find: /^@krylov\/kernels\/(.+)$/, replacement: `${packages}/kernels/src/$1/index.ts` },
      { find: /^@krylov\/([^/]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@krylov\/([^/]+)\/(.+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"],
    coverage: {
      include: ["packages/*/src/**"],
      exclude: ["**/generated/**"],
      reporter: ["text-summary", "html"],
    },
    // A test that names a built file gets it as Node would load it.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
    isolate: false,
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
