import { entriesOf } from "@krylov/core";
import { listNames } from "@krylov/io/internal";
import { CsrMatrix } from "@krylov/sparse";
import { firstPlan } from "../../auto/index.js";
import { addInputFlags, MATRIX_HELP } from "../command.js";
import type { Subcommand } from "../command.js";
import { counted, describeSize, digits, table } from "../format.js";
import { loadMatrix, readingRows } from "../input.js";
import { checkOutputs, present, savePlot } from "../output.js";
import { patternPicture } from "../plot/braille.js";
import { patternPlot } from "../plot/pattern.js";
import { survey } from "../survey.js";
import type { Survey } from "../survey.js";
import { interruptible } from "../terminal.js";

function surveyRows(A: CsrMatrix, facts: Survey): string[][] {
  const { explicitZeros, emptyRows, emptyColumns, bandwidth, norms } = facts;
  const some = (...phrases: [number, string][]): string[] =>
    phrases.filter(([count]) => count > 0).map(([count, noun]) => counted(count, noun));
  const signs = Object.entries(facts.diagonal).filter(([, count]) => count > 0);
  const perRow = `${digits(A.nnz / (A.rows || 1), 3)} a row, at most ${facts.longestRow}`;
  const gaps = some(
    [explicitZeros, "stored zero"],
    [emptyRows, "empty row"],
    [emptyColumns, "empty column"],
  );
  return [
    ["size", describeSize(A)],
    ["entries", [perRow, ...gaps].join("; ")],
    ["symmetry", facts.symmetry],
    ["bandwidth", `${bandwidth.lower} below, ${bandwidth.upper} above`],
    [
      "diagonal",
      `${signs.map(([sign, count]) => `${count} ${sign}`).join(", ") || "empty"}; dominant in ${counted(facts.dominantRows, "row")}`,
    ],
    [
      "norms",
      `1: ${digits(norms.one)}   ∞: ${digits(norms.infinity)}   Frobenius: ${digits(norms.frobenius)}   max: ${digits(norms.max)}`,
    ],
  ];
}

export const infoCommand: Subcommand = {
  name: "info",
  summary: "Describe a matrix and show its pattern",
  examples: [
    "info bcsstk18.tar.gz",
    "info table.csv --layout triplets --plot pattern.svg",
    "info - --json < A.mtx",
  ],
  declare(command) {
    command.argument("<A>", MATRIX_HELP).option("--plot <file.svg>", "Draw the pattern");
    addInputFlags(command);
  },
  async run(terminal, [matrix], flags) {
    checkOutputs(flags, { inputs: [matrix] });
    const input = await loadMatrix(terminal, matrix, flags);
    const { name, title, format, columnNames, rowLabels, notes } = input;
    const A = CsrMatrix.adopt(entriesOf(input.A, "info"));
    const [facts, plan] = await interruptible(
      terminal,
      "inspecting the matrix",
      () => [survey(A), firstPlan(A)] as const,
    );
    const rightHandSides = input.B?.cols ?? 0;
    const rows = [
      ["A", `${name} (${format})`],
      ...readingRows(input),
      ...(title ? [["title", title]] : []),
      ...(columnNames ? [["columns", listNames(columnNames)]] : []),
      ...(rowLabels ? [["rows", listNames(rowLabels)]] : []),
      ...surveyRows(A, facts),
      ...(rightHandSides > 0 ? [["b", counted(rightHandSides, "right-hand side")]] : []),
      [
        "auto",
        `${A.rows === A.cols ? "solve" : "lstsq"} tries ${plan.method}${plan.preconditioner === "none" ? "" : ` with ${plan.preconditioner}`} first`,
      ],
      ["", `why: ${plan.reason}`],
      ...(await savePlot(flags, () => patternPlot(input, A))),
    ];
    const size = { rows: A.rows, cols: A.cols, nnz: A.nnz, field: A.field };
    const json = {
      name,
      title,
      format,
      ...size,
      ...facts,
      rightHandSides,
      firstPlan: plan,
      columnNames,
      rowLabels,
      notes,
    };
    const picture = flags.json ? [] : patternPicture(A, terminal.stdout.columns || 80);
    present(terminal, flags, json, [...table(rows), "", ...picture]);
    return 0;
  },
};
