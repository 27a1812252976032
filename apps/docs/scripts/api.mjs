// Writes the API reference, a page for each main call and each entry point: node api.mjs FOLDER
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Application, Converter } from "typedoc";
import { apiIndex } from "./api-index.mjs";
import { callPages, CALLS } from "./call-pages.mjs";
import { writePages } from "./write-pages.mjs";

const root = join(import.meta.dirname, "../../..");
const out = process.argv[2] ?? "api";

function entryPointsOf(folder) {
  const home = join(root, "packages", folder);
  const { name, description, exports } = JSON.parse(
    readFileSync(join(home, "package.json"), "utf8"),
  );
  return Object.entries(exports)
    .filter(([subpath, { types }]) => types && !/internal|\*/.test(subpath))
    .map(([subpath, { types }]) => ({
      specifier: name + subpath.slice(1),
      page: folder + subpath.slice(1).replaceAll("/", "-"),
      source: join(home, types.replace("dist", "src").replace(/\.d\.ts$/, ".ts")),
      description: subpath === "." ? description : undefined,
    }));
}

// An export is documented at the first entry point that has it, so the umbrella comes last.
const libraries = readdirSync(join(root, "packages"))
  .filter((folder) => folder !== "kernels" && folder !== "krylov")
  .flatMap(entryPointsOf);
const umbrella = entryPointsOf("krylov");
const entryPoints = [...libraries, ...umbrella];

const app = await Application.bootstrapWithPlugins({
  plugin: [fileURLToPath(import.meta.resolve("typedoc-plugin-markdown"))],
  tsconfig: join(root, "tsconfig.json"),
  entryPoints: entryPoints.map(({ source }) => source),
  sortEntryPoints: false,
  skipErrorChecking: true,
  logLevel: "Error",
  readme: "none",
  router: "module",
  disableSources: true,
  excludeReferences: true,
  excludeInternal: true,
  excludePrivate: true,
  excludeProtected: true,
  excludeExternals: true,
  groupOrder: ["Functions", "Variables", "Classes", "Interfaces", "Type Aliases", "*"],
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  // typedoc numbers repeated names differently from VitePress, so it gets anchors of its own.
  useHTMLAnchors: true,
  anchorPrefix: "api-",
  expandParameters: true,
  sanitizeComments: true,
  parametersFormat: "table",
  propertiesFormat: "table",
  typeDeclarationFormat: "table",
  tableColumnSettings: {
    hideInherited: true,
    hideOverrides: true,
    hideModifiers: true,
    hideSources: true,
  },
  pageTitleTemplates: { module: ({ rawName }) => specifierOf(rawName) },
});

const specifierOf = (name) => entryPoints.find(({ page }) => page === name).specifier;

let program;
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project, programs }) => {
  [program] = programs;
  for (const module of project.children) {
    const { fileName } = project.getSymbolIdFromReflection(module);
    module.name = entryPoints.find(({ source }) => source === fileName).page;
  }
});

const project = await app.convert();
if (!project || app.logger.hasErrors()) throw new Error("typedoc could not read the packages.");
const scratch = mkdtempSync(join(tmpdir(), "krylov-api-"));
await app.outputs.writeOutput({ name: "markdown", path: scratch }, project);

/** The options of a main call are a union of many types, so its entry points to the plain list. */
const withPointers = (text) =>
  text.replace(/^### (\w+?)(Async)?\(\)$/gm, (heading, name) =>
    name in CALLS ? `${heading}\n\n[Its options and its result](calls/${name}.md)` : heading,
  );

const listed = [...umbrella, ...libraries];
const texts = new Map(
  listed.map(({ page }) => [page, readFileSync(join(scratch, `${page}.md`), "utf8")]),
);
rmSync(scratch, { recursive: true });
const sidebar = [
  {
    text: "Main calls",
    items: Object.keys(CALLS).map((name) => ({ text: name, link: `/api/calls/${name}` })),
  },
  {
    text: "Packages",
    items: listed.map(({ specifier, page }) => ({ text: specifier, link: `/api/${page}` })),
  },
];
writePages(out, [
  ["index.md", apiIndex(listed, texts)],
  ["sidebar.json", JSON.stringify(sidebar)],
  ...callPages(program, umbrella[0].source),
  ...[...texts].map(([page, text]) => [`${page}.md`, withPointers(text)]),
]);
