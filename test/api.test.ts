// The public API, as a committed report for each package. `npm run api` accepts a change.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { withDependencies } from "../scripts/build/packages.mjs";
import {
  INSTALL_LINE,
  packagesIn,
  markdownFiles,
  withInstallLines,
} from "../scripts/install-lines.mjs";
import { completeManifests } from "../scripts/manifests.mjs";

const root = join(import.meta.dirname, "..");
const readManifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const isPublic = ([subpath, target]) => target.types && !/internal|\*/.test(subpath);

const packages = readdirSync(join(root, "packages")).map((name) => {
  const folder = join(root, "packages", name);
  const manifest = readManifest(folder);
  const entries = Object.entries(manifest.exports).filter(isPublic);
  return {
    name,
    folder,
    manifest,
    entries: entries.map(([subpath, { types }]) => [subpath, join(folder, types)]),
  };
});

const program = ts.createProgram(
  packages.flatMap(({ entries }) => entries.map(([, file]) => file)),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

function exportsOf(file) {
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((alias) => [
      alias.name,
      alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
    ])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

const homeOf = (node) => /packages\/([^/]+)\/dist/.exec(node.getSourceFile().fileName)[1];

/** An export's declarations, merged ones included; or the package that it is passed on from. */
function describeExport(name, { declarations }, owner) {
  if (!declarations.some((node) => homeOf(node) === owner))
    return `${name} (from ${homeOf(declarations[0])})`;
  return declarations
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .map((text) => text.replace(/^(export )?(declare )?/, "").replace(/^ +private .*\n/gm, ""))
    .sort()
    .join("\n");
}

describe.each(packages)("$name", ({ name, folder, entries }) => {
  test("exports what its report says", async () => {
    const sections = entries.map(([subpath, file]) =>
      [
        `# ${subpath}`,
        ...exportsOf(file).map(([key, symbol]) => describeExport(key, symbol, name)),
      ].join("\n"),
    );
    await expect(`${sections.join("\n\n")}\n`).toMatchFileSnapshot(join(folder, "api-report.txt"));
  });

  test("has a doc comment on every export", () => {
    const all = entries.flatMap(([, file]) => exportsOf(file));
    const bare = all.filter(([, symbol]) => symbol.getDocumentationComment(checker).length === 0);
    expect(bare.map(([key]) => key)).toEqual([]);
  });
});

test("every package.json is complete; `npm run api` completes them", () => {
  for (const [folder, manifest] of completeManifests())
    expect(readManifest(folder)).toEqual(manifest);
});

test("the install lines have today's form; `node scripts/install-lines.mjs` rewrites them", () => {
  for (const page of markdownFiles()) {
    const text = readFileSync(join(root, page), "utf8");
    expect(text, page).toBe(withInstallLines(text));
  }
});

test.each(packages)("the install line in the README of $name covers its samples", ({ folder }) => {
  const text = readFileSync(join(folder, "README.md"), "utf8");
  const named = [...text.matchAll(INSTALL_LINE)].flatMap(([, , source]) => packagesIn(source));
  const imported = Array.from(
    text.matchAll(/ from "(?:@krylov\/([\w-]+)|krylov)/g),
    ([, name]) => name ?? "krylov",
  );
  expect(imported.filter((name) => !withDependencies(named).includes(name))).toEqual([]);
});
