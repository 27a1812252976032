// What comparing solvers and comparing methods for singular values have in common.
import type { Contestant, Outcome, Sample } from "../../protocol.js";
import { count, duration, scientific } from "../format.js";
import type { Axis } from "../widgets/charts.js";
import { Plot } from "../widgets/charts.js";
import { withOptions } from "../widgets/option-form.js";
import { Table } from "../widgets/table.js";
import { runColumns } from "./experiment.js";
import type { Planned, Row, Run } from "./experiment.js";

export interface Traced {
  readonly samples: Sample[];
  readonly automatic: boolean;
  outcome?: Outcome;
}

export const stepAxis: Axis = { title: "Step", format: count, scale: "integer" };

function labelOf({ method, options, preconditioner, preconditionerOptions }: Contestant): string {
  const second = preconditioner ? ` + ${withOptions(preconditioner, preconditionerOptions)}` : "";
  return withOptions(method, options) + second;
}

/** A run that collects the samples and the outcome of `call`. */
export function planTraced(
  contestant: Contestant,
  call: (onSamples: (samples: Sample[]) => void) => Promise<Outcome>,
): Planned<Traced> {
  const automatic = contestant.method === "auto";
  const run: Run & Traced = {
    label: labelOf(contestant),
    status: "waiting",
    samples: [],
    automatic,
  };
  async function perform(changed: () => void): Promise<void> {
    const outcome = await call((samples) => {
      run.samples.push(...samples);
      changed();
    });
    Object.assign(run, { outcome, status: outcome.status, message: outcome.message });
    if (automatic && outcome.method !== "auto") {
      run.label = `auto: ${outcome.method}`;
    }
  }
  return { run, perform };
}

/** The residuals of runs, by step or by time. */
export class ResidualPlot extends Plot {
  private readonly by: "step" | "seconds";

  constructor(by: "step" | "seconds", residual: string) {
    const x = by === "step" ? stepAxis : { title: "Time, set-up included", format: duration };
    const title = `Convergence by ${by === "step" ? "step" : "time"}`;
    super(title, x, { title: residual, format: scientific, scale: "logarithmic" });
    this.by = by;
  }

  showRuns(rows: readonly Row<Traced>[]): void {
    this.show(
      rows.map(({ label, samples, automatic }) => ({
        label,
        dashed: automatic,
        data: samples.map((sample) => ({ x: sample[this.by], y: sample.residual })),
      })),
    );
  }
}

export function outcomeTable(fileName: string): Table<Row<Traced>> {
  const columns = runColumns<Traced>("Method", [
    { title: "Time", unit: "s", format: duration, value: ({ outcome }) => outcome?.seconds },
    {
      title: "Steps",
      format: count,
      value: ({ outcome, samples }) => outcome?.steps ?? samples.at(-1)?.step,
    },
    { title: "Products", format: count, value: ({ outcome }) => outcome?.products },
    { title: "True residual", format: scientific, value: ({ outcome }) => outcome?.residual },
  ]);
  return new Table("Results", fileName, columns);
}
