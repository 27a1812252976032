import type { Listing, Orthogonality } from "../../protocol.js";
import { box, hint } from "../dom.js";
import { count, duration, scientific } from "../format.js";
import { Plot } from "../widgets/charts.js";
import { OptionForm } from "../widgets/option-form.js";
import { Table } from "../widgets/table.js";
import { stepAxis } from "./contest.js";
import { Experiment, runColumns } from "./experiment.js";
import type { Run, Workbench } from "./experiment.js";

type Measured = Partial<Orthogonality>;

const DEFAULT_STEPS = 100;

const BASES = [
  { side: "left", name: "U" },
  { side: "right", name: "V" },
] as const;

/** Every reorthogonalization that a method for singular values offers. */
function strategiesOf(entries: readonly Listing[]): string[] {
  const offered = entries
    .filter(({ kind }) => kind === "svd")
    .flatMap(({ options }) => options.reorthogonalization?.choices ?? []);
  return [...new Set(offered.map(String))];
}

/** Shows how the bases of a bidiagonalization lose orthogonality under each reorthogonalization. */
export function orthogonalityPanel(bench: Workbench): HTMLElement {
  const settings = new OptionForm({
    steps: { type: "integer", default: DEFAULT_STEPS, summary: "The length of the bases" },
  });
  const level = {
    title: "Level of orthogonality",
    format: scientific,
    scale: "logarithmic",
  } as const;
  const plots = BASES.map(
    ({ side, name }) => new Plot(`The ${side} basis ${name}`, stepAxis, level),
  );
  const columns = runColumns<Measured>("Reorthogonalization", [
    { title: "Time", unit: "s", format: duration, value: ({ seconds }) => seconds },
    { title: "Steps", format: count, value: ({ levels }) => levels?.at(-1)?.step },
    ...BASES.map(({ side, name }) => ({
      title: `Level of ${name}`,
      format: scientific,
      value: ({ levels }: Measured) => levels?.at(-1)?.[side],
    })),
  ]);
  const table = new Table("Results", "orthogonality.csv", columns);
  const experiment = new Experiment<Measured>(
    bench,
    ({ source, facts }) =>
      strategiesOf(bench.entries).map((reorthogonalization) => {
        const { steps = Math.min(DEFAULT_STEPS, facts.rows, facts.cols) } = settings.values;
        const input = { source, reorthogonalization, steps: steps as number };
        const run: Run = { label: reorthogonalization, status: "waiting" };
        const perform = async (): Promise<void> => {
          Object.assign(run, await bench.engine.call("orthogonality", input), { status: "done" });
        };
        return { run, perform };
      }),
    (rows) => {
      BASES.forEach(({ side }, i) =>
        plots[i].show(
          rows.map(({ label, levels = [] }) => ({
            label,
            data: levels.map((point) => ({ x: point.step, y: point[side] })),
          })),
        ),
      );
      table.show(rows);
    },
  );
  experiment.results.append(box("plots", ...plots.map(({ node }) => node)), table.node);
  return box(
    "stack",
    hint(
      "Golub-Kahan bidiagonalization builds two bases, U and V, which rounding robs of their " +
        "orthogonality once singular values converge. The level of U is the 2-norm of the strictly " +
        "upper triangle of UᴴU: near 1e-16 is perfect, below 1e-8 is enough for accurate singular " +
        "values, and near 1 all is lost.",
    ),
    settings.node,
    experiment.controls,
    experiment.results,
  );
}
