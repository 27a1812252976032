import { box, hint } from "../dom.js";
import { Lineup } from "../widgets/lineup.js";
import { OptionForm } from "../widgets/option-form.js";
import { outcomeTable, planTraced, ResidualPlot } from "./contest.js";
import type { Traced } from "./contest.js";
import { Experiment } from "./experiment.js";
import type { Workbench } from "./experiment.js";

/** Compares solvers and least-squares methods. */
export function solversPanel(bench: Workbench): { node: HTMLElement; start(): Promise<void> } {
  const lineup = new Lineup(bench.entries, ["solver", "least-squares"]);
  const shared = new OptionForm({
    rtol: { type: "number", default: "1e-8", summary: "Tolerance relative to ‖b‖" },
    maxIterations: { type: "integer", summary: "The most steps to take" },
  });
  const plots = (["step", "seconds"] as const).map((by) => new ResidualPlot(by, "Residual / ‖b‖"));
  const table = outcomeTable("solvers.csv");
  const experiment = new Experiment<Traced>(
    bench,
    ({ source }) =>
      lineup.contestants.map((own) => {
        const contestant = { ...own, options: { ...shared.values, ...own.options } };
        return planTraced(own, (heard) =>
          bench.engine.call("solve", { source, contestant }, heard),
        );
      }),
    (rows) => {
      for (const plot of plots) plot.showRuns(rows);
      table.show(rows);
    },
  );
  bench.problem.listeners.push((loaded) => {
    if (!loaded) return;
    const { facts } = loaded;
    lineup.adapt(facts, facts.rows === facts.cols ? "solver" : "least-squares");
  });
  experiment.results.append(
    box("plots", ...plots.map(({ node }) => node)),
    table.node,
    hint(
      "The curves show each method's running residual. The table shows ‖b − Ax‖ / ‖b‖, recomputed " +
        "from A; the best fit of a least-squares problem may leave it large. A time is that of one call.",
    ),
  );
  const node = box(
    "stack",
    hint("Solve Ax = b, or fit it by least squares, with each of these methods in turn."),
    box("setup", lineup.node, shared.node),
    experiment.controls,
    experiment.results,
  );
  return { node, start: () => experiment.start() };
}
