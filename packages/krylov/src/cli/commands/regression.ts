// krylov lstsq TABLE --target NAME
import { KrylovError } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { listNames, quote } from "@krylov/io/internal";
import type { Command } from "commander";
import { registry } from "../../registry.js";
import { addFlags } from "../flags.js";
import type { Flags } from "../flags.js";
import { counted, digits, table, verdict } from "../format.js";
import { loadMatrix, readingRows } from "../input.js";
import { compute, historyLines, linearOptions, norm } from "../linear-run.js";
import { present, savePlot, saveTogether, withoutVectors } from "../output.js";
import { convergencePlot } from "../plot/convergence.js";
import { missingOption } from "../statistics/cases.js";
import { buildDesign } from "../statistics/design.js";
import type { Design } from "../statistics/design.js";
import { summarize } from "../statistics/summary.js";
import type { Summary } from "../statistics/summary.js";
import { interruptible } from "../terminal.js";
import type { Terminal } from "../terminal.js";

const regressionOptions: OptionSpecs = {
  target: {
    type: "string",
    summary: "The column to fit on the others; text columns become dummies",
  },
  intercept: { type: "boolean", summary: "Fit a constant term", default: true },
  ...missingOption,
};

/** Options that change what is minimized, so that the usual standard errors do not hold. */
const REGULARIZING = ["damp", "weights", "noiseNorm", "shift", "regularizer"];

export function addRegressionFlags(command: Command): void {
  addFlags(command, regressionOptions, "Fitting a table:");
}

export function checkRegressionFlags(flags: Flags, vector: string | undefined): void {
  if (flags.target !== undefined && vector !== undefined)
    throw new KrylovError("invalid-option", "Give either --target or a file b, not both.");
  if (flags.target === undefined && (flags.intercept !== undefined || flags.dropMissing))
    throw new KrylovError(
      "invalid-option",
      `${flags.dropMissing ? "--drop-missing" : "--intercept"} applies only with --target.`,
    );
}

/** Whether the method returns the plain least-squares solution when it converges. */
function isOrdinary(options: Record<string, unknown>): boolean {
  const method = String(options.method);
  const choosesDamping = registry.has("least-squares", method) && /gcv/i.test(method);
  return !choosesDamping && !REGULARIZING.some((name) => options[name]);
}

function coefficientLines(
  { names }: Design,
  beta: Float64Array,
  { standardErrors: errors }: Summary,
): string[] {
  const more = (j: number): string[] =>
    !errors
      ? []
      : Number.isNaN(errors[j])
        ? ["not determined"]
        : [digits(errors[j]), errors[j] > 0 ? digits(beta[j] / errors[j], 3) : ""];
  return table([
    ["", "coefficient", ...(errors ? ["standard error", "t"] : [])],
    ...names.map((name, j) => [name, digits(beta[j], 8), ...more(j)]),
  ]);
}

function qualityLines({ hasIntercept }: Design, summary: Summary): string[] {
  const {
    rSquared,
    adjustedRSquared,
    residualStandardError,
    degreesOfFreedom = 0,
    undetermined,
  } = summary;
  const adjusted = adjustedRSquared === undefined ? "" : `, adjusted ${digits(adjustedRSquared)}`;
  const share = Number.isNaN(rSquared)
    ? "not defined, since the target is constant"
    : `${digits(rSquared)}${adjusted}${hasIntercept ? "" : " (about zero)"}`;
  const freedom = counted(degreesOfFreedom, "degree of freedom", "degrees of freedom");
  return [
    ...table([
      ["R²", share],
      ...(residualStandardError === undefined
        ? []
        : [["residual standard error", `${digits(residualStandardError)} on ${freedom}`]]),
    ]),
    ...(undetermined.length > 0
      ? [
          "",
          `The columns ${listNames(undetermined)} depend on each other, so other coefficients for them fit equally well. --drop leaves one out.`,
        ]
      : []),
  ];
}

export async function runRegression(
  terminal: Terminal,
  path: string,
  flags: Flags,
): Promise<number> {
  const input = await loadMatrix(terminal, path, flags, "always");
  const { table: data } = input;
  if (!data) {
    const message = `--target needs a table in CSV or JSON, and ${input.name} is ${input.format}. Give b as a file.`;
    throw new KrylovError("invalid-option", message);
  }
  const design = buildDesign(
    data,
    String(flags.target),
    flags.intercept !== false,
    Boolean(flags.dropMissing),
  );
  const { X, y, names, target } = design;
  const options = await linearOptions(terminal, flags, "least-squares");
  const [result] = await compute(terminal, "least-squares", X, [y], options);
  const { x: beta, converged } = result;
  const hasErrors = converged && isOrdinary(options);
  const summary = hasErrors
    ? await interruptible(terminal, "finding the standard errors", () =>
        summarize(design, beta, true),
      )
    : summarize(design, beta, false);

  const notes = [...(input.notes ?? []), ...design.notes];
  const rows = [
    ["table", input.name],
    ...readingRows({ notes }),
    [
      "fit",
      `${quote(target)} on ${counted(names.length, "term")} and ${counted(y.length, "row")}, by ${result.method}`,
    ],
  ];
  const { out } = flags;
  if (typeof out === "string" && !terminal.signal.aborted) {
    await saveTogether(terminal, [[out, beta, { rowLabels: names, columnNames: ["coefficient"] }]]);
    rows.push(["coefficients", out === "-" ? "standard output" : out]);
  }
  rows.push(...(await savePlot(flags, () => convergencePlot(input, result, norm(y), undefined))));

  const byName = (values: Float64Array): object =>
    Object.fromEntries(names.map((name, j) => [name, values[j]]));
  const json = {
    ...withoutVectors(result),
    history: flags.history ? result.history : undefined,
    rightHandSide: "target",
    target,
    coefficients: byName(beta),
    ...summary,
    standardErrors: summary.standardErrors && byName(summary.standardErrors),
    rows: y.length,
    droppedRows: data.rows - y.length,
    notes,
  };
  present(terminal, flags, json, [
    ...historyLines(flags, result),
    ...table(rows),
    "",
    ...coefficientLines(design, beta, summary),
    "",
    ...qualityLines(design, summary),
    ...verdict(result),
  ]);
  return converged ? 0 : 1;
}
