import type { EigenResult, Progress, SvdResult } from "@krylov/core";
import { eigenOptions, svdOptions } from "@krylov/core/internal";
import type { DenseMatrix } from "@krylov/dense";
import { eigshAsync, svdsAsync } from "../../spectral/index.js";
import { addInputFlags, addMethodFlags, MATRIX_HELP, optionsOfMethod } from "../command.js";
import type { Subcommand } from "../command.js";
import { parseValue } from "../flags.js";
import type { Flags } from "../flags.js";
import { counted, digits, duration, table, verdict } from "../format.js";
import { inputRows, loadMatrix } from "../input.js";
import {
  besidePath,
  checkOutputs,
  present,
  savePlot,
  saveTogether,
  withoutVectors,
} from "../output.js";
import type { Output } from "../output.js";
import { spectrumPlot } from "../plot/spectrum.js";
import { descent, withProgress } from "../progress.js";
import { interruptible } from "../terminal.js";
import type { Terminal } from "../terminal.js";

type Result = SvdResult<DenseMatrix> | EigenResult<DenseMatrix>;

const KINDS = {
  svd: { call: svdsAsync, shared: svdOptions, noun: "singular value", files: "FILE_u and FILE_v" },
  eigen: { call: eigshAsync, shared: eigenOptions, noun: "eigenvalue", files: "FILE_vectors" },
} as const;

type SpectralKind = keyof typeof KINDS;

const DEFAULT_COUNT = 6;

/** The values go to the path itself, and each set of vectors beside it: s.mtx, s_u.mtx, s_v.mtx. */
async function saveAll(terminal: Terminal, path: string, result: Result): Promise<string[][]> {
  const sets = "u" in result ? { u: result.u, v: result.v } : { vectors: result.vectors };
  const beside = Object.entries(sets).filter(([, vectors]) => path !== "-" && vectors.cols > 0);
  const outputs = beside.map(([name, vectors]): Output => [besidePath(path, name), vectors]);
  await saveTogether(terminal, [[path, result.values], ...outputs]);
  return path === "-"
    ? []
    : [["values", path], ...beside.map(([name], k) => [name, outputs[k][0]])];
}

async function run(
  kind: SpectralKind,
  terminal: Terminal,
  [matrix]: readonly string[],
  flags: Flags,
): Promise<number> {
  const { call, shared, noun } = KINDS[kind];
  checkOutputs(flags, {
    inputs: [matrix, flags.mass],
    beside: kind === "svd" ? ["u", "v"] : ["vectors"],
  });
  const input = await loadMatrix(terminal, matrix, flags);
  const { A } = input;
  const k =
    flags.k === undefined ? Math.min(DEFAULT_COUNT, A.rows, A.cols) : parseValue(String(flags.k));
  const options = await optionsOfMethod(terminal, flags, kind, shared);

  const began = performance.now();
  const result = await withProgress<Result>(terminal, (report) => {
    // The largest residual seen stands in for ‖A‖.
    let largest = 0;
    const onIteration = ({ iteration, residualNorm }: Progress): void => {
      if (Number.isFinite(residualNorm)) largest = Math.max(largest, residualNorm);
      const goal = largest * Number(options.rtol ?? shared.rtol.default);
      report(
        descent(largest, residualNorm, goal),
        () => `step ${iteration}, residual ${residualNorm.toExponential(2)}`,
      );
    };
    return interruptible<Result>(terminal, "setting up", () =>
      call(A, k as number, { ...options, onIteration, signal: terminal.signal }),
    );
  });
  const rows = [
    ...inputRows(input),
    ["work", `${counted(result.products, "product")} in ${duration(performance.now() - began)}`],
  ];
  if (typeof flags.out === "string") {
    rows.push(
      ...(terminal.signal.aborted
        ? [["values", "not written"]]
        : await saveAll(terminal, flags.out, result)),
    );
  }
  rows.push(...(await savePlot(flags, () => spectrumPlot(input, noun, result))));

  const values = Array.from(result.values, (value, j) => [
    String(j + 1),
    digits(value, 13),
    result.residuals[j].toExponential(1),
  ]);
  const lines = [
    ...table(rows),
    "",
    ...table([["", noun, "residual"], ...values]),
    ...verdict(result),
  ];
  present(terminal, flags, withoutVectors(result), lines);
  return result.converged ? 0 : 1;
}

function spectralCommand(
  kind: SpectralKind,
  about: Pick<Subcommand, "name" | "summary" | "examples">,
): Subcommand {
  const { shared, noun, files } = KINDS[kind];
  return {
    ...about,
    declare(command) {
      command
        .argument("<A>", MATRIX_HELP)
        .option("-k, --k <n>", `How many ${noun}s (default ${DEFAULT_COUNT})`)
        .option("-o, --out <file>", `Write the values to FILE, and the vectors to ${files}`)
        .option("--plot <file.svg>", `Draw the ${noun}s`);
      addMethodFlags(command, kind, shared);
      addInputFlags(command);
    },
    run: (terminal, args, flags) => run(kind, terminal, args, flags),
  };
}

export const svdCommand: Subcommand = spectralCommand("svd", {
  name: "svd",
  summary: "Find the largest or smallest singular values",
  examples: ["svd A.npz -k 10 --plot spectrum.svg", "svd A.mtx -k 3 --which smallest --out s.npy"],
});

export const eigCommand: Subcommand = spectralCommand("eigen", {
  name: "eig",
  summary: "Find eigenvalues of a symmetric or Hermitian matrix",
  examples: [
    "eig A.mtx -k 6 --which smallest",
    'eig "gallery:poisson2d?n=50" --which both-ends --json',
  ],
});
