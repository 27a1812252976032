import type { Listing } from "../../protocol.js";
import { box, button, element } from "../dom.js";
import { Cancelled } from "../engine.js";
import type { Engine } from "../engine.js";
import { messageOf } from "../format.js";
import { swatch } from "../widgets/charts.js";
import type { Column } from "../widgets/table.js";
import type { Loaded, ProblemPanel } from "./problem.js";

/** What the panels share. */
export interface Workbench {
  readonly engine: Engine;
  readonly entries: readonly Listing[];
  readonly problem: ProblemPanel;
}

/** One call of the worker: a row of the table, and a series of the charts. */
export interface Run {
  label: string;
  status: string;
  message?: string;
}

/** A run as a panel plans it. */
export interface Planned<Own> {
  readonly run: Run & Own;
  /** Fills the run in, and calls `changed` if there is something to draw meanwhile. */
  perform(changed: () => void): Promise<void>;
}

/** A run with its place in the plan and the name of its matrix. */
export type Row<Own> = Run & Own & { readonly index: number; readonly problem: string };

const TONES: Readonly<Record<string, string>> = {
  converged: "good",
  done: "good",
  waiting: "idle",
  running: "idle",
  cancelled: "idle",
};

/** The columns of a table of runs, around those of its figures. */
export function runColumns<Own>(title: string, figures: Column<Row<Own>>[]): Column<Row<Own>>[] {
  return [
    { title: "Problem", value: (row) => row.problem, exportOnly: true },
    { title, value: (row) => row.label, decorate: (cell, row) => cell.prepend(swatch(row.index)) },
    {
      title: "Status",
      value: (row) => row.status,
      decorate(cell, { status, message = "" }) {
        const tone = TONES[status] ?? "bad";
        cell.replaceChildren(
          element("span", { className: `badge ${tone}`, title: message }, status),
        );
        if (tone === "bad") cell.append(element("small", {}, message));
      },
    },
    ...figures,
    { title: "Message", value: (row) => row.message, exportOnly: true },
  ];
}

/** Run and Cancel for a list of runs, which go one after the other so that their times compare. */
export class Experiment<Own> {
  readonly controls: HTMLElement;
  /** Shown only while there are runs on the present matrix. */
  readonly results = box("results");
  private readonly bench: Workbench;
  private readonly plan: (loaded: Loaded) => Planned<Own>[];
  private readonly draw: (rows: readonly Row<Own>[]) => void;
  private readonly status = element("span", { role: "status", className: "hint" });
  private readonly runButton = button("Run", () => void this.start(), { className: "primary" });
  private readonly cancelButton = button("Cancel", () => this.bench.engine.cancel());
  private rows: readonly Row<Own>[] = [];
  private frame = 0;

  constructor(
    bench: Workbench,
    plan: (loaded: Loaded) => Planned<Own>[],
    draw: (rows: readonly Row<Own>[]) => void,
  ) {
    this.bench = bench;
    this.plan = plan;
    this.draw = draw;
    this.controls = box("actions", this.runButton, this.cancelButton, this.status);
    this.setBusy(false);
    this.show([]);
    bench.problem.listeners.push(() => this.show([]));
  }

  async start(): Promise<void> {
    this.setBusy(true);
    const loaded = await this.bench.problem.loaded;
    const planned = loaded ? this.plan(loaded) : [];
    const problem = loaded?.name ?? "";
    const rows = planned.map(({ run }, index) => Object.assign(run, { index, problem }));
    this.show(rows);
    const finished = await this.performAll(planned);
    this.setBusy(false);
    if (rows.length === 0) this.say(loaded ? "Add a method first." : "Load a matrix first.");
    else if (rows === this.rows) this.say(finished ? "Done." : "Cancelled.");
    this.redraw();
  }

  /** False if it was cancelled. A run that fails does not stop the others. */
  private async performAll(planned: readonly Planned<Own>[]): Promise<boolean> {
    for (const [index, { run, perform }] of planned.entries()) {
      run.status = "running";
      this.say(`Running ${run.label} (${index + 1} of ${planned.length})…`);
      this.redrawSoon();
      try {
        await perform(() => this.redrawSoon());
      } catch (error) {
        if (error instanceof Cancelled) {
          for (const rest of planned.slice(index)) rest.run.status = "cancelled";
          return false;
        }
        Object.assign(run, { status: "failed", message: messageOf(error) });
      }
    }
    return true;
  }

  private say(text: string): void {
    this.status.textContent = text;
  }

  private setBusy(busy: boolean): void {
    this.runButton.disabled = busy;
    this.cancelButton.disabled = !busy;
  }

  private show(rows: readonly Row<Own>[]): void {
    this.rows = rows;
    this.results.hidden = rows.length === 0;
    this.say("Press Run to see the results here.");
  }

  private redrawSoon(): void {
    this.frame ||= requestAnimationFrame(() => this.redraw());
  }

  private redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    this.draw(this.rows);
  }
}
