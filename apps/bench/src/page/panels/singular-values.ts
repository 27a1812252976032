import { box, hint } from "../dom.js";
import { count } from "../format.js";
import { Plot } from "../widgets/charts.js";
import { Lineup } from "../widgets/lineup.js";
import { OptionForm } from "../widgets/option-form.js";
import { Table } from "../widgets/table.js";
import { outcomeTable, planTraced, ResidualPlot } from "./contest.js";
import type { Traced } from "./contest.js";
import { Experiment } from "./experiment.js";
import type { Workbench } from "./experiment.js";

const DEFAULT_K = 10;

const digits = (precision: number) => (value: number) =>
  String(Number(value.toPrecision(precision)));

/** Compares the methods for singular values. */
export function singularValuesPanel(bench: Workbench): HTMLElement {
  const lineup = new Lineup(bench.entries, ["svd"]);
  const shared = new OptionForm({
    k: { type: "integer", default: DEFAULT_K, summary: "How many values" },
    which: {
      type: "choice",
      choices: ["largest", "smallest"],
      default: "largest",
      summary: "From which end",
    },
    rtol: { type: "number", default: "1e-8", summary: "Relative to ‖A‖₂" },
  });
  const spectrum = new Plot(
    "Singular values",
    { title: "Number", format: count, scale: "integer" },
    { title: "σ", format: digits(6) },
    true,
  );
  const convergence = new ResidualPlot("step", "Largest estimated residual");
  const table = outcomeTable("svd-methods.csv");
  const values = new Table<{ label: string; x: number; y: number }>(
    "Values",
    "singular-values.csv",
    [
      { title: "Method", value: ({ label }) => label },
      { title: "Number", format: count, value: ({ x }) => x },
      { title: "Singular value", format: digits(12), value: ({ y }) => y },
    ],
  );
  const experiment = new Experiment<Traced>(
    bench,
    ({ source, facts }) =>
      lineup.contestants.map((own) => {
        const { k = Math.min(DEFAULT_K, facts.rows, facts.cols), ...options } = shared.values;
        const contestant = { ...own, options: { ...options, ...own.options } };
        const input = { source, contestant, k: k as number };
        return planTraced(own, (heard) => bench.engine.call("svds", input, heard));
      }),
    (rows) => {
      const series = rows.map(({ label, outcome }) => ({
        label,
        data: Array.from(outcome?.singularValues ?? [], (y, i) => ({ x: i + 1, y })),
      }));
      spectrum.show(series);
      convergence.showRuns(rows);
      table.show(rows);
      values.show(series.flatMap(({ label, data }) => data.map((point) => ({ label, ...point }))));
    },
  );
  bench.problem.listeners.push((loaded) => loaded && lineup.adapt(loaded.facts, "svd"));
  experiment.results.append(
    box("plots", spectrum.node, convergence.node),
    hint("A flat end of a curve is the search for missed copies of repeated values."),
    table.node,
    values.node,
  );
  return box(
    "stack",
    hint("Find a few singular values of A with each of these methods in turn."),
    box("setup", lineup.node, shared.node),
    experiment.controls,
    experiment.results,
  );
}
