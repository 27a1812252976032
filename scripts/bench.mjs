// npm run bench -- [--quick] [--rounds N] [--out FILE] [--save] [NAME…]
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { format } from "prettier";
import { reportToMarkdown, runBenchmarks } from "../packages/benchmarks/dist/node.js";

const at = (path) => new URL(`../${path}`, import.meta.url);
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: "boolean" },
    rounds: { type: "string", default: "1" },
    out: { type: "string", default: "bench-results.json" },
    save: { type: "boolean" },
  },
});
if (values.quick && values.save)
  throw new Error("A quick run cannot be saved as the published figures.");

const toJson = (report) => {
  const shorten = (_, value) =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;
  return format(JSON.stringify(report, shorten), { parser: "json", printWidth: 100 });
};

/** Replaces the published figures of the benchmarks that ran, and the page that shows them. */
async function publish(report) {
  const [results, page] = [at("packages/benchmarks/results.json"), at("docs/performance.md")];
  const old = existsSync(results) ? JSON.parse(readFileSync(results, "utf8")) : report;
  const byName = new Map(
    [...old.benchmarks, ...report.benchmarks].map((entry) => [entry.name, entry]),
  );
  const merged = {
    ...report,
    versions: { ...old.versions, ...report.versions },
    benchmarks: [...byName.values()],
  };
  writeFileSync(results, await toJson(merged));
  const figures = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;
  const text = readFileSync(page, "utf8").replace(figures, () => `\n${reportToMarkdown(merged)}\n`);
  writeFileSync(page, await format(text, { parser: "markdown" }));
}

const report = await runBenchmarks({
  library: at("packages/krylov/dist/index.js").href,
  mpi: at("packages/mpi/dist/index.js").href,
  names: positionals.length > 0 ? positionals : undefined,
  quick: values.quick,
  rounds: Number(values.rounds),
  log: console.log,
});
if (values.save) await publish(report);
else writeFileSync(values.out, await toJson(report));
