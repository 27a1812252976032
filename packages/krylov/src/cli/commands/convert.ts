import { entriesOf, KrylovError, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import type { WriteOptions } from "@krylov/io";
import { optionsForPath, writeOptions } from "@krylov/io/internal";
import { CsrMatrix } from "@krylov/sparse";
import { registry } from "../../registry.js";
import { addInputFlags, MATRIX_HELP } from "../command.js";
import type { Subcommand } from "../command.js";
import { addFlags, isTypable, prefixed, typedOptions } from "../flags.js";
import type { Flags } from "../flags.js";
import { describeSize, table } from "../format.js";
import { inputOptions, loadMatrix, readingRows } from "../input.js";
import { checkOutputs, present, saveTogether } from "../output.js";
import type { Output } from "../output.js";

/** An option of writing that reading has too gets the prefix "out". */
function flagOf(name: string): string {
  return name in inputOptions() ? prefixed("out", name) : name;
}

/** The options of writing. Their defaults depend on the format, so the help shows none. */
function outputOptions(): OptionSpecs {
  const typable = Object.entries(writeOptions(registry)).filter(([name, spec]) =>
    isTypable(name, spec),
  );
  return Object.fromEntries(typable.map(([name, spec]) => [name, { ...spec, default: undefined }]));
}

function typedOutputOptions(flags: Flags): WriteOptions {
  const specs = outputOptions();
  const renamed = Object.fromEntries(Object.keys(specs).map((name) => [name, flags[flagOf(name)]]));
  return resolveOptions("the output", specs, typedOptions(renamed, specs));
}

export const convertCommand: Subcommand = {
  name: "convert",
  summary: "Write a matrix in another format",
  examples: [
    "convert A.rua A.mtx.gz",
    "convert illc1850.rra A.npz --out-b b.npy",
    "convert A.mtx - --out-format csv --out-layout dense",
  ],
  declare(command) {
    command
      .argument("<in>", MATRIX_HELP)
      .argument("<out>", "a file whose ending names the format, or - for standard output")
      .option("--out-b <file>", "Write the right-hand sides to a file of their own");
    const specs = Object.entries(outputOptions()).map(([name, spec]) => [flagOf(name), spec]);
    addFlags(command, Object.fromEntries(specs), "Writing:");
    addInputFlags(command);
  },
  async run(terminal, [from, out], given) {
    const flags = { ...given, out };
    const { outB } = given;
    const options = typedOutputOptions(flags);
    checkOutputs(flags, { options, formatFlag: "--out-format" });
    checkOutputs({ ...given, out: outB }, { inputs: [from] });
    const input = await loadMatrix(terminal, from, flags);
    const { name, A: operator, B, title, format: read, columnNames, rowLabels } = input;
    if (outB && !B)
      throw new KrylovError("invalid-option", `${name} has no right-hand side for --out-b.`);

    const A = CsrMatrix.adopt(entriesOf(operator, "convert"));
    const { format = "matrixMarket" } = optionsForPath(out, { ...options, registry });
    // Only dense CSV has a place for names. The nodes of a graph have them too, but it must stay sparse.
    const keepsNames =
      format === "csv" && input.isNamed !== undefined && (columnNames ?? rowLabels) !== undefined;
    const isFull = A.nnz === A.rows * A.cols && options.field !== "pattern";
    const layout = options.layout ?? (isFull || keepsNames || A.cols === 1 ? "dense" : "triplets");
    const outputs: Output[] = [
      [out, A, { ...options, layout, title: options.title ?? title, b: B, columnNames, rowLabels }],
    ];
    if (B && typeof outB === "string") outputs.push([outB, B, { layout: "dense" }]);
    await saveTogether(terminal, outputs);

    const kept =
      format === "harwellBoeing" ? "in the same file" : "left out; --out-b FILE saves it";
    const rows = [
      ["read", `${name} (${read}): ${describeSize(A)}`],
      ...readingRows(input),
      ["wrote", `${out === "-" ? "standard output" : out} (${format})`],
      ...(B ? [["b", typeof outB === "string" ? outB : kept]] : []),
    ];
    present(
      terminal,
      flags,
      { out, format, rows: A.rows, cols: A.cols, nnz: A.nnz, field: A.field },
      table(rows),
    );
    return 0;
  },
};
