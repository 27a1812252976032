import type { Report } from "@krylov/benchmarks";
import reportUrl from "@krylov/benchmarks/results.json?url";
import type { Finding, Measurement } from "krylov";
import { box, element, field, hint } from "../dom.js";
import { count, duration, messageOf, percent, plural, rounded, scientific } from "../format.js";
import { Bars } from "../widgets/charts.js";
import { Table } from "../widgets/table.js";
import type { Column } from "../widgets/table.js";
import { caseOf, labelOf, standings } from "./standings.js";

const trialColumns: Column<Measurement>[] = [
  { title: "Case", value: caseOf },
  {
    title: "Library",
    value: labelOf,
    decorate: (cell, { fault, plan }) => {
      const note = fault ?? plan;
      if (note) cell.append(element("small", {}, note));
    },
  },
  { title: "Cores", format: count, value: ({ cores }) => cores },
  { title: "Time", unit: "s", format: duration, value: (m) => (m.fault ? null : m.seconds) },
  { title: "Spread", format: percent, value: (m) => (m.fault ? null : m.spread) },
  { title: "Products", format: count, value: ({ products }) => products },
  { title: "Residual", format: scientific, value: ({ residual }) => residual },
  {
    title: "Memory",
    unit: "bytes",
    format: (bytes) => `${count(Math.round(bytes / 1e6))} MB`,
    value: ({ peakBytes }) => peakBytes,
  },
  { title: "Bandwidth", format: percent, value: ({ bandwidthShare }) => bandwidthShare },
  { title: "Plan", value: ({ plan }) => plan, exportOnly: true },
  { title: "Fault", value: ({ fault }) => fault, exportOnly: true },
];

function findingCard({ label, value, unit }: Finding): HTMLElement {
  const space = /^\p{L}/u.test(unit) ? " " : "";
  const figure = Number.isFinite(value) ? `${rounded(value)}${space}${unit}` : "not measured";
  return element("li", {}, element("strong", {}, figure), element("span", {}, label));
}

function reportView({ date, machine, versions, benchmarks }: Report): HTMLElement[] {
  const benchmark = element("select", {}, ...benchmarks.map(({ name }) => new Option(name)));
  const cores = element("select");
  const summary = hint();
  const findings = element("ul", { className: "findings" });
  const bars = new Bars("Speed on each case: longer is faster", "Share of the best speed");
  const table = new Table("Trials", "trials.csv", trialColumns);

  function showStandings(): void {
    const { measurements } = benchmarks[benchmark.selectedIndex];
    const { cases, series } = standings(measurements, Number(cores.value));
    bars.node.hidden = cases.length === 0;
    bars.show(cases, series);
  }

  function showBenchmark(): void {
    const chosen = benchmarks[benchmark.selectedIndex];
    const counts = [...new Set(chosen.measurements.map((trial) => String(trial.cores)))];
    cores.replaceChildren(...counts.map((n) => new Option(n, n, false, n === cores.value)));
    const code = chosen.commit ? `, commit ${chosen.commit}` : "";
    summary.textContent = `${chosen.summary}. Measured on ${chosen.date ?? date}${code}.`;
    findings.replaceChildren(...chosen.findings.map(findingCard));
    table.show(chosen.measurements);
    showStandings();
  }

  benchmark.onchange = showBenchmark;
  cores.onchange = showStandings;
  showBenchmark();
  return [
    hint(
      `These figures are saved, and do not come from this device: krylov and its peers ` +
        `on ${plural(machine.cores, "core")} of ${machine.processor}. A ratio against a peer is its ` +
        "time over krylov's, so above 1 krylov is faster.",
    ),
    box("fields", field("Benchmark", benchmark), field("Cores in the chart", cores)),
    summary,
    findings,
    bars.node,
    table.node,
    hint(`${Object.values(versions).join(", ")}.`),
  ];
}

async function fetchReport(): Promise<Report> {
  const response = await fetch(reportUrl);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response.json();
}

/** The saved comparison with native libraries. */
export function peersPanel(): HTMLElement {
  const node = box("stack", hint("Loading…"));
  fetchReport()
    .then((report) => node.replaceChildren(...reportView(report)))
    .catch((error) => {
      const text = `The saved figures did not load. ${messageOf(error)}`;
      node.replaceChildren(element("p", { role: "alert" }, text));
    });
  return node;
}
