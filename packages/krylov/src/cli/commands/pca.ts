import type { OptionSpecs, Progress } from "@krylov/core";
import { svdOptions } from "@krylov/core/internal";
import { pcaAsync } from "@krylov/svd";
import type { PcaResult } from "@krylov/svd";
import { addInputFlags, MATRIX_HELP } from "../command.js";
import type { Subcommand } from "../command.js";
import { addFlags, parseValue, typedOptions } from "../flags.js";
import { describeSize, digits, table, verdict } from "../format.js";
import { loadMatrix, readingRows } from "../input.js";
import {
  besidePath,
  checkOutputs,
  present,
  savePlot,
  saveTogether,
  withoutVectors,
} from "../output.js";
import type { Output } from "../output.js";
import { scoresPlot } from "../plot/scores.js";
import { withProgress } from "../progress.js";
import { columnView, missingOption } from "../statistics/cases.js";
import { observationsOf } from "../statistics/observations.js";
import { interruptible } from "../terminal.js";

const DEFAULT_COUNT = 2;
/** The loadings of so many columns are printed: the largest, if there are more. */
const MOST_SHOWN = 30;
/** JSON has the loadings of a matrix without names only up to this many columns. */
const MOST_UNNAMED = 1000;

function pcaOptions(): OptionSpecs {
  const { rtol, maxIterations, seed } = svdOptions;
  return {
    scale: { type: "boolean", summary: "Divide each column by its standard deviation" },
    center: { type: "boolean", summary: "Subtract each column's mean", default: true },
    rtol,
    maxIterations,
    seed,
  };
}

/** A component's sign is arbitrary. It is chosen so that its largest loading is positive. */
function fixSigns({ components, scores }: PcaResult): void {
  for (let j = 0; j < components.cols; j++) {
    const pair = [columnView(components, j), columnView(scores, j)];
    // Loadings that tie but for rounding leave the choice to the first.
    const largest = pair[0].reduce(
      (best, value) => (Math.abs(value) > 1.000001 * Math.abs(best) ? value : best),
      0,
    );
    if (largest < 0)
      for (const column of pair) column.forEach((value, i) => (column[i] = 0 - value));
  }
}

function resultLines(
  result: PcaResult,
  heads: readonly string[],
  nameOf: (i: number) => string,
): string[] {
  const { components, explainedVariance: variances, explainedVarianceRatio: shares } = result;
  const percent = (share: number): string => `${digits(100 * share, 4)}%`;
  let sum = 0;
  const sizes = Float64Array.from({ length: components.rows }, (_, i) =>
    heads.reduce((most, _head, j) => Math.max(most, Math.abs(columnView(components, j)[i])), 0),
  );
  const shown = [...sizes.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, MOST_SHOWN)
    .sort((a, b) => a - b);
  return table([
    ["", ...heads],
    ["explained variance", ...Array.from(variances, (value) => digits(value))],
    ...(shares
      ? [
          ["share", ...Array.from(shares, percent)],
          ["cumulative", ...Array.from(shares, (share) => percent((sum += share)))],
        ]
      : []),
    [],
    [shown.length < components.rows ? `the ${shown.length} largest loadings` : "loadings"],
    ...shown.map((i) => [nameOf(i), ...heads.map((_, j) => digits(columnView(components, j)[i]))]),
  ]);
}

export const pcaCommand: Subcommand = {
  name: "pca",
  summary: "Find the principal components of a table or matrix",
  examples: [
    "pca table.csv -k 2 --scale --out scores.csv --plot scores.svg",
    "pca counts.mtx -k 10 --json",
  ],
  declare(command) {
    command
      .argument("<A>", MATRIX_HELP)
      .option("-k, --k <n>", `How many components (default ${DEFAULT_COUNT})`)
      .option("-o, --out <file>", "Write the scores to FILE, and the loadings to FILE_loadings")
      .option("--plot <file.svg>", "Draw the first two scores of each row");
    addFlags(command, { ...pcaOptions(), ...missingOption }, "Analysis:");
    addInputFlags(command);
  },
  async run(terminal, [path], flags) {
    const { signal } = terminal;
    checkOutputs(flags, { inputs: [path], beside: ["loadings"] });
    const input = await loadMatrix(terminal, path, flags, "if-dense");
    const { A, names, labels, notes } = observationsOf(input, Boolean(flags.dropMissing));
    const k =
      flags.k === undefined ? Math.min(DEFAULT_COUNT, A.rows, A.cols) : parseValue(String(flags.k));
    const result = await withProgress(terminal, (report) => {
      const onIteration = ({ iteration }: Progress): void =>
        report(undefined, () => `step ${iteration}`);
      const options = { ...typedOptions(flags, pcaOptions()), onIteration, signal };
      return interruptible(terminal, "finding the components", () =>
        pcaAsync(A, k as number, options),
      );
    });
    fixSigns(result);

    const { components, scores, mean, scale, transform, ...fields } = result;
    const heads = Array.from({ length: components.cols }, (_, j) => `PC${j + 1}`);
    const treatment = [
      flags.center === false ? "not centred" : "centred",
      flags.scale ? "scaled" : "not scaled",
    ];
    const rows = [
      ["A", `${input.name}: ${describeSize(A)}`],
      ...readingRows({ notes }),
      ["columns", treatment.join(", ")],
    ];
    const { out } = flags;
    if (typeof out === "string" && signal.aborted) rows.push(["scores", "not written"]);
    else if (typeof out === "string") {
      const outputs: Output[] = [
        [
          out,
          scores,
          { columnNames: heads, rowLabels: labels, format: out === "-" ? "csv" : undefined },
        ],
      ];
      if (out !== "-")
        outputs.push([
          besidePath(out, "loadings"),
          components,
          { columnNames: heads, rowLabels: names },
        ]);
      await saveTogether(terminal, outputs);
      rows.push(
        ...outputs.map(([file], n) => [
          n ? "loadings" : "scores",
          file === "-" ? "standard output" : file,
        ]),
      );
    }
    rows.push(...(await savePlot(flags, () => scoresPlot(input, result, labels))));

    const nameOf = (i: number): string => names?.[i] ?? String(i + 1);
    const byName = (entry: (i: number) => unknown): object | undefined =>
      names || A.cols <= MOST_UNNAMED
        ? Object.fromEntries(Array.from({ length: A.cols }, (_, i) => [nameOf(i), entry(i)]))
        : undefined;
    const json = {
      ...withoutVectors(fields),
      loadings: byName((i) => heads.map((_, j) => columnView(components, j)[i])),
      mean: byName((i) => mean[i]),
      scale: byName((i) => scale[i]),
      rows: A.rows,
      notes,
    };
    present(terminal, flags, json, [
      ...table(rows),
      "",
      ...resultLines(result, heads, nameOf),
      ...verdict(result),
    ]);
    return result.converged ? 0 : 1;
  },
};
