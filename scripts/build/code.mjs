// Node spends far longer on finding and linking a module than on reading it. So all the portable
// code of a package goes into dist/bundle.js, of which each entry point only passes names on, and
// packages import each other's bundle directly. However a program mixes entry points, it gets one
// copy of each class and of all state.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { build } from "rolldown";
import { parseAst } from "rolldown/parseAst";
import { entryStems, folderOf, readManifest, stemOf } from "./packages.mjs";

const ENTRY = "\0entry:";
/** Sources that need Node or a package that may not be installed, or that a bundler swaps, stay out of the bundle. */
const APART = /\/src\/(target(-browser)?\.ts|node\.ts|mpi\.ts|testing\.ts|node\/|cli\/)/;
const posix = (path) => path.split(sep).join("/");

/** The built entry point of a sibling package that only passes on names from its bundle. */
function facadeOf(specifier) {
  const [, name, subpath = ""] = /^@krylov\/([^/]+)(\/.+)?$/.exec(specifier) ?? [];
  if (!name || subpath === "/node" || name === "mpi") return undefined;
  const { exports } = readManifest(folderOf(name));
  const stem = stemOf(exports[`.${subpath}`] ?? exports["./*"]).replace("*", subpath.slice(1));
  return join(folderOf(name), "dist", `${stem}.js`);
}

function resolver(folder) {
  return {
    name: "krylov",
    resolveId(id, importer) {
      if (id.startsWith(ENTRY)) return id;
      const sibling = /\/packages\/([^/]+)\/dist\//.exec(posix(importer ?? ""))?.[1];
      if (sibling && id.endsWith("/bundle.js"))
        return { id: `@krylov/${sibling}/bundle`, external: true, moduleSideEffects: false };
      // It stays a file of its own, which a bundler may swap.
      if (id.endsWith("/target.js"))
        return { id: "./target.js", external: true, moduleSideEffects: false };
      if (id.startsWith(".") || id.startsWith(folder)) return null;
      return facadeOf(id) ?? { id, external: true, moduleSideEffects: false };
    },
    load(id) {
      if (!id.startsWith(ENTRY)) return null;
      return `export * from ${JSON.stringify(join(folder, "src", `${id.slice(ENTRY.length)}.ts`))};`;
    },
  };
}

function isInert(node) {
  if (!node || /Literal$|^Identifier$|FunctionExpression$/.test(node.type))
    return !node?.expressions?.length;
  if (node.type === "ClassExpression")
    return node.body.body.every(
      (member) => !member.computed && !(member.static && member.type !== "MethodDefinition"),
    );
  if (node.type === "ArrayExpression") return node.elements.every(isInert);
  if (node.type !== "ObjectExpression") return false;
  return node.properties.every(
    (part) => part.type === "Property" && !part.computed && isInert(part.value),
  );
}

/**
 * A user's bundler drops an unused file of a package without side effects, but within one file it
 * needs proof. This marks every top-level value as free of effects, so that it can be dropped alone.
 */
function markPure(code) {
  const values = parseAst(code)
    .body.filter(({ type }) => type === "VariableDeclaration")
    .flatMap(({ declarations }) => declarations)
    .filter(({ init }) => !isInert(init));
  let [marked, done] = ["", 0];
  for (const { id, init } of values) {
    const value = code.slice(init.start, init.end);
    // An anonymous class takes its name from the variable, which the wrapper would hide.
    const named =
      init.type === "ClassExpression" && !init.id ? `class ${id.name}${value.slice(5)}` : value;
    marked += `${code.slice(done, init.start)}/* @__PURE__ */ (() => (${named}))()`;
    done = init.end;
  }
  return marked + code.slice(done);
}

/**
 * In Node 20, an object literal that begins with a spread and goes on makes new hidden classes each time
 * it runs, which took a third of a small solve. Stating the usual prototype first avoids that path.
 */
function precedeSpreads(code) {
  const places = [];
  const visit = (node) => {
    const [first, second] = node.type === "ObjectExpression" ? node.properties : [];
    if (second && first.type === "SpreadElement") places.push(first.start);
    for (const child of Object.values(node)) if (child && typeof child === "object") visit(child);
  };
  visit(parseAst(code));
  places.sort((a, b) => a - b);
  const parts = [0, ...places].map((start, k) => code.slice(start, places[k]));
  return parts.join("__proto__: Object.prototype, ");
}

/** Builds the entry points and the programs of the package in `folder` as ES modules. */
export async function buildModules(folder, programs) {
  const dist = join(folder, "dist");
  const isPortable = (id) =>
    posix(id).startsWith(`${posix(folder)}/src/`) && !APART.test(posix(id));
  const source = (stem) => join(folder, "src", `${stem}.ts`);
  const stems = [...entryStems(folder), ...programs];
  await build({
    cwd: folder,
    input: Object.fromEntries(
      stems.map((stem) => [stem, isPortable(source(stem)) ? ENTRY + stem : source(stem)]),
    ),
    platform: "neutral",
    preserveEntrySignatures: "strict",
    makeAbsoluteExternalsRelative: false,
    plugins: [resolver(folder)],
    output: {
      dir: dist,
      // A program finds files from its own place, so the code that it shares stays beside it.
      chunkFileNames: ({ moduleIds }) =>
        moduleIds.some((id) => posix(id).includes("/src/cli/"))
          ? "cli/[name]-shared.js"
          : "[name].js",
      minifyInternalExports: false,
      comments: { jsdoc: false },
      codeSplitting: { groups: [{ name: "bundle", test: isPortable }] },
    },
  });
  const bundle = join(dist, "bundle.js");
  writeFileSync(bundle, markPure(precedeSpreads(readFileSync(bundle, "utf8"))));
}

/** Translates each module to CommonJS, for hosts such as Jest that cannot `require` a module. */
export async function buildCommonJs(folder) {
  const dist = join(folder, "dist");
  const files = readdirSync(dist, { recursive: true }).filter(
    (file) => file.endsWith(".js") && dirname(file) !== "cli",
  );
  await build({
    input: Object.fromEntries(files.map((file) => [posix(file).slice(0, -3), join(dist, file)])),
    platform: "node",
    plugins: [
      {
        name: "one file each",
        resolveId: (id, importer) =>
          importer ? { id: id.replace(/^(\..*)\.js$/, "$1.cjs"), external: true } : null,
      },
    ],
    makeAbsoluteExternalsRelative: false,
    output: { dir: dist, format: "cjs", entryFileNames: "[name].cjs", strict: true },
  });
}

/** The whole library as one minified module, for a page without a bundler. */
export async function buildOneFile(folder, file) {
  const licences = [folder, join(folderOf("io"), "node_modules/fflate")].map((home) => {
    const notice = readFileSync(join(home, home === folder ? "../../LICENSE" : "LICENSE"), "utf8");
    return `/*! ${readManifest(home).name}\n${notice}*/`;
  });
  await build({
    input: join(folder, "dist/index.js"),
    platform: "browser",
    tsconfig: false,
    // The file also serves Node, so it keeps what the `browser` fields would leave out.
    resolve: { aliasFields: [] },
    output: {
      file: join(folder, file),
      minify: true,
      keepNames: true,
      postBanner: licences.join("\n"),
    },
  });
}
