// Completes every package.json from the `types` of its entry points, so that each host finds its own
// form of them. The root, which is what a git URL installs, follows packages/krylov.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  folderOf,
  packageNames,
  readManifest,
  root,
  stemOf,
  withDependencies,
} from "./build/packages.mjs";

/** Node and bundlers can `require` a module, which keeps one copy. The CommonJS files are for the rest. */
const code = (path) => ({
  "module-sync": `${path}.js`,
  module: `${path}.js`,
  default: `${path}.cjs`,
});

function entryPoints(exports, dist) {
  const completed = Object.entries(exports).map(([subpath, target]) => {
    if (!stemOf(target)) return [subpath, target];
    const path = `${dist}/${stemOf(target)}`;
    const require = { types: `${path}.d.cts`, ...code(path) };
    return [subpath, { require, types: `${path}.d.ts`, default: `${path}.js` }];
  });
  return {
    exports: Object.fromEntries(completed),
    // For `moduleResolution: node10` and other tools that do not read `exports`.
    main: `${dist}/index.cjs`,
    module: `${dist}/index.js`,
    types: `${dist}/index.d.ts`,
    typesVersions: { "*": { "*": [`${dist}/*.d.ts`, `${dist}/*/index.d.ts`, "*"] } },
  };
}

function completePackage(name) {
  const manifest = readManifest(folderOf(name));
  // The benchmarks are a tool for Node, whose programs are started by their paths.
  if (name === "benchmarks") return manifest;
  const bundle = { require: code("./dist/bundle"), default: "./dist/bundle.js" };
  const exports = { ...manifest.exports, ...(name !== "krylov" && { "./bundle": bundle }) };
  const build = manifest.scripts.build.replace(/\btsc$/, "node ../../scripts/build-package.mjs");
  return {
    ...manifest,
    ...entryPoints(exports, "./dist"),
    scripts: { ...manifest.scripts, build },
  };
}

function outsideNeeds(names) {
  const needs = names.flatMap((name) =>
    Object.entries(readManifest(folderOf(name)).dependencies ?? {}),
  );
  return Object.fromEntries(needs.filter(([name]) => !name.startsWith("@krylov/")).sort());
}

/** The manifest that each folder should have. */
export function completeManifests() {
  const completed = new Map(packageNames.map((name) => [folderOf(name), completePackage(name)]));
  const { exports, version } = readManifest(folderOf("krylov"));
  return completed.set(root, {
    ...readManifest(root),
    version,
    ...entryPoints(exports, "./bundle/dist"),
    dependencies: outsideNeeds(withDependencies(["krylov"])),
    optionalDependencies: outsideNeeds(["mpi"]),
  });
}

if (process.argv[1] === import.meta.filename) {
  for (const [folder, manifest] of completeManifests()) {
    writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  }
}
