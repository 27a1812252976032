import { entriesOf } from "@krylov/core";
import type { EigenResult, OptionSpecs, Progress, SvdResult } from "@krylov/core";
import { eigenOptions, isNearlyHermitian, svdOptions } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { eigsAsync } from "@krylov/svd";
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
import type { Input } from "../input.js";
import type { Output } from "../output.js";
import { planePlot, spectrumPlot } from "../plot/spectrum.js";
import { descent, withProgress } from "../progress.js";
import { interruptible } from "../terminal.js";
import type { Terminal } from "../terminal.js";

type Result = SvdResult<DenseMatrix> | EigenResult<DenseMatrix>;

const eigFlags: OptionSpecs = {
  ...eigenOptions,
  which: {
    ...eigenOptions.which,
    default: undefined,
    summary: "Which eigenvalues; largest unless stated, and magnitude if A is not symmetric",
  },
  mass: { type: "string", summary: "A file with the M of K·x = λ·M·x, or with its diagonal" },
  shift: { type: "number", summary: "Find the values nearest to this, or to RE,IM" },
  preconditioner: {
    type: "string",
    summary: 'A name from "krylov list preconditioner", for lobpcg',
  },
};

const KINDS = {
  svd: { call: svdsAsync, shared: svdOptions, noun: "singular value", files: "FILE_u and FILE_v" },
  eigen: { call: eigshAsync, shared: eigFlags, noun: "eigenvalue", files: "FILE_vectors" },
} as const;

type SpectralKind = keyof typeof KINDS;

const DEFAULT_COUNT = 6;

/** Reads the mass and a complex shift, and tells whether the values may be complex. */
async function poseEigenproblem(
  terminal: Terminal,
  { A }: Input,
  options: Record<string, unknown>,
): Promise<boolean> {
  const { mass, shift, method = "auto" } = options;
  if (typeof mass === "string") {
    const { A: M } = await loadMatrix(terminal, mass, {});
    options.mass =
      M.rows !== M.cols && Math.min(M.rows, M.cols) === 1
        ? DenseMatrix.fromCsr(entriesOf(M, "--mass")).values
        : M;
  }
  if (mass !== undefined || method !== "auto" || A.rows !== A.cols) return false;
  const isPair = Array.isArray(shift) && shift.length === 2;
  if (!isPair && isNearlyHermitian(entriesOf(A, "eig"))) return false;
  if (isPair) options.shift = { re: shift[0], im: shift[1] };
  delete options.method;
  return true;
}

/** One line for each value, whose parts are interleaved if it is complex. */
function valueRows({ values, residuals, errorBounds }: Result, isComplex: boolean): string[][] {
  return Array.from(residuals, (residual, j) => {
    const [re, im] = isComplex ? values.subarray(2 * j) : [values[j], 0];
    const imaginary = im === 0 ? "" : ` ${im < 0 ? "-" : "+"} ${digits(Math.abs(im), 13)}i`;
    return [
      String(j + 1),
      digits(re, 13) + imaginary,
      residual.toExponential(1),
      errorBounds[j].toExponential(1),
    ];
  });
}

/** The values go to the path itself, and each set of vectors beside it: s.mtx, s_u.mtx, s_v.mtx. */
async function saveAll(terminal: Terminal, path: string, result: Result): Promise<string[][]> {
  const sets = "u" in result ? { u: result.u, v: result.v } : { vectors: result.vectors };
  const beside = Object.entries(sets).filter(([, vectors]) => path !== "-" && vectors.cols > 0);
  const outputs = beside.map(([name, vectors]): Output => [besidePath(path, name), vectors]);
  const {
    values,
    residuals: { length: rows },
  } = result;
  const column =
    values.length > rows ? DenseMatrix.adopt({ rows, cols: 1, field: "complex", values }) : values;
  await saveTogether(terminal, [[path, column], ...outputs]);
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
  const { shared, noun } = KINDS[kind];
  checkOutputs(flags, {
    inputs: [matrix, flags.mass],
    beside: kind === "svd" ? ["u", "v"] : ["vectors"],
  });
  const input = await loadMatrix(terminal, matrix, flags);
  const { A } = input;
  const k =
    flags.k === undefined ? Math.min(DEFAULT_COUNT, A.rows, A.cols) : parseValue(String(flags.k));
  const options = await optionsOfMethod(terminal, flags, kind, shared);
  const isComplex = kind === "eigen" && (await poseEigenproblem(terminal, input, options));
  const call = isComplex ? eigsAsync : KINDS[kind].call;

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
  rows.push(
    ...(await savePlot(flags, () =>
      isComplex ? planePlot(input, result) : spectrumPlot(input, noun, result),
    )),
  );

  const lines = [
    ...table(rows),
    "",
    ...table([["", noun, "residual", "error bound"], ...valueRows(result, isComplex)]),
    ...verdict(result),
  ];
  present(
    terminal,
    flags,
    { ...withoutVectors(result), ...(isComplex && { field: "complex" }) },
    lines,
  );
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
  summary: "Find eigenvalues of a square matrix, or of K·x = λ·M·x",
  examples: [
    "eig K.mtx -k 6 --which smallest --mass M.mtx",
    "eig A.mtx -k 4 --shift 0.3",
    'eig "gallery:poisson2d?n=50" --which both-ends --json',
  ],
});
