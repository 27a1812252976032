import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** A package imports only from earlier rows. */
const rows = [
  ["kernels"],
  ["core"],
  ["dense", "sparse", "operators"],
  ["direct"],
  ["processes", "preconditioners", "io", "gallery"],
  ["symmetric", "nonsymmetric", "svd"],
  ["least-squares", "nonlinear"],
  ["testing", "benchmarks", "mpi"],
  ["krylov"],
];

/** The only sources that may use Node's own modules. */
const nodeSources = [
  "packages/{benchmarks,mpi}/src/**",
  "packages/{io,krylov}/src/node.ts",
  "packages/{io,krylov}/src/node/**",
  "packages/krylov/src/cli/**",
];

/** These are written as an outside plugin would be, which keeps the public kit complete. */
const kitOnly = ["symmetric", "nonsymmetric"];
const kitRule = {
  regex: "/internal$|^@krylov/kernels",
  message: "This package may use only public entries, such as @krylov/processes/kit.",
};

function importRules(name, row) {
  const later = rows.slice(row).flat().join("|");
  const rowRule = {
    regex: `^(krylov|@krylov/(${later}))(/|$)`,
    message: `${name} is in row ${row + 1} and may import only from earlier rows.`,
  };
  const nodeRule = { regex: "^node:|/node$", message: "This file must also run in a browser." };
  const patterns = kitOnly.includes(name) ? [rowRule, kitRule] : [rowRule];
  const files = [`packages/${name}/src/**`];
  return [
    { files, rules: { "no-restricted-imports": ["error", { patterns }] } },
    {
      files,
      ignores: nodeSources,
      rules: { "no-restricted-imports": ["error", { patterns: [...patterns, nodeRule] }] },
    },
  ];
}

export default defineConfig(
  globalIgnores(["**/dist/", "bundle/", "**/generated/", "**/.vitepress/{cache,.temp}/"]),
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    rules: {
      eqeqeq: "error",
      // Plugins extend empty interfaces by merging.
      "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "always" }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{packages,apps}/*/src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
    },
  },
  rows.flatMap((names, row) => names.flatMap((name) => importRules(name, row))),
);
