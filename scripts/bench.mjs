// npm run bench -- [--quick] [--rounds N] [--seed S] [--scale F] [--baseline CHECKOUT]
//                  [--out FILE | --save] [NAME…]
// npm run bench -- --page    rewrites the page from the saved figures, and runs nothing
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { format } from "prettier";
import { reportToPage, runBenchmarks } from "../packages/benchmarks/dist/node.js";

const at = (path) => new URL(`../${path}`, import.meta.url);
const LIBRARY = "packages/krylov/dist/index.js";
const [results, page] = [at("packages/benchmarks/results.json"), at("docs/performance.md")];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: "boolean" },
    rounds: { type: "string", default: "1" },
    seed: { type: "string" },
    scale: { type: "string" },
    baseline: { type: "string" },
    out: { type: "string", default: "bench-results.json" },
    save: { type: "boolean" },
    page: { type: "boolean" },
  },
});
if (values.save && (values.quick || values.seed || values.scale))
  throw new Error(
    "A run with --quick, --seed or --scale cannot be saved as the published figures.",
  );

const toJson = (report) => {
  const shorten = (_, value) =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;
  return format(JSON.stringify(report, shorten), { parser: "json", printWidth: 100 });
};
const readSaved = () => JSON.parse(readFileSync(results, "utf8"));

/** Replaces the published figures of the benchmarks that ran. The default calls come first. */
async function save(report) {
  const old = readSaved();
  const byName = new Map(
    [...old.benchmarks, ...report.benchmarks].map((entry) => [entry.name, entry]),
  );
  const { benchmarksPlugin } = await import("../packages/benchmarks/dist/index.js");
  const order = benchmarksPlugin.entries.filter(({ kind }) => kind === "benchmark");
  const benchmarks = order.flatMap(({ name }) => byName.get(name) ?? []);
  const versions = { ...old.versions, ...report.versions };
  writeFileSync(results, await toJson({ ...report, versions, benchmarks }));
}

async function writePage() {
  let text = readFileSync(page, "utf8");
  for (const [name, part] of Object.entries(reportToPage(readSaved()))) {
    const between = new RegExp(`(?<=<!-- ${name} -->\n)[^]*(?=<!-- end of ${name} -->)`);
    text = text.replace(between, () => `\n${part}\n\n`);
  }
  writeFileSync(page, await format(text, { parser: "markdown" }));
}

if (!values.page) {
  const report = await runBenchmarks({
    library: at(LIBRARY).href,
    mpi: at("packages/mpi/dist/index.js").href,
    baseline: values.baseline && pathToFileURL(join(values.baseline, LIBRARY)).href,
    names: positionals.length > 0 ? positionals : undefined,
    quick: values.quick,
    rounds: Number(values.rounds),
    seed: values.seed && Number(values.seed),
    scale: values.scale && Number(values.scale),
    log: console.log,
  });
  if (values.save) await save(report);
  else writeFileSync(values.out, await toJson(report));
}
if (values.page || values.save) await writePage();
