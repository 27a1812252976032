import { Arena, KrylovError } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { shiftEntries } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { factorFronts } from "@krylov/kernels/frontal";
import type { FrontalFactors } from "@krylov/kernels/frontal";
import { stageCsr } from "@krylov/kernels/sparse";
import { symbolicKernels } from "@krylov/kernels/symbolic";
import { analyse } from "./analyse.js";
import type { Analysis } from "./analyse.js";
import { Survey } from "./survey.js";

/** How many eigenvalues of a Hermitian matrix are positive, negative, and zero up to rounding. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

/** What a factorization did and found. */
export interface DirectInfo {
  /** The entries that the factors store. */
  readonly entries: number;
  /** The real multiply-adds that factoring took. */
  readonly work: number;
  /** The natural logarithm of |det A|, which is −Infinity if A is singular up to rounding. */
  readonly logDeterminant: number;
  /** The pivots that were zero up to rounding, and were replaced. */
  readonly perturbed: number;
  /** For `cholesky` and `ldl`. */
  readonly inertia?: Inertia;
}

/** What to factor, and how precisely. */
export interface FactorOptions {
  /** The factors are those of A − shift·I. */
  readonly shift?: number;
  /** Single-precision factors take half the memory and about half the time. Solves stay in double. */
  readonly precision?: "double" | "single";
  /** Cholesky replaces every pivot up to this share of its diagonal entry, negative ones too. */
  readonly replaceUpTo?: number;
}

/** The outcome of factoring, with the analysis that served. */
export interface Factored {
  readonly factors: FrontalFactors;
  readonly info: DirectInfo;
  readonly analysis: Analysis;
}

/** Pivots of the scaled matrix, in which rounding errors grow about as the root of the order. */
function tolerances(n: number, definite: boolean, single: boolean): { negligible: number; noise: number } {
  if (single) return { negligible: 2 ** -22, noise: 1e-3 };
  // Pivoting lets the entries, and so their errors, grow.
  return { negligible: Number.EPSILON * ((definite ? 32 : 512) + 8 * Math.sqrt(n)), noise: 1e-9 };
}

function indefinite(row: number): KrylovError {
  return new KrylovError(
    "bad-pivot",
    `cholesky needs a positive semidefinite matrix, but the pivot of row ${row} shows that A has a ` +
      "negative eigenvalue. Use ldl, which factors indefinite matrices.",
    { argument: "A", row, column: row },
  );
}

/** The entries and multiply-adds of the fronts as they came out, with their delayed pivots. */
function measure({ n, fronts, width, sides, sizes, pivots }: FrontalFactors): [number, number] {
  let [entries, work] = [0, 0];
  for (let s = 0; s < fronts; s++) {
    const m = sizes[s];
    const c = m - pivots[s];
    entries += (m * (m + 1) - c * (c + 1)) / 2;
    work += ((m - 1) * m * (m + 1) - (c - 1) * c * (c + 1)) / 6;
  }
  return [sides * entries - (sides - 1) * n, sides * width * width * work];
}

/** Scales and factors a matrix with the analysed pattern, into arrays of the arena. */
export function* factorValues(
  arena: Arena,
  A: CsrData,
  analysis: Analysis,
  options: FactorOptions,
): Work<Factored> {
  const { shift = 0, precision } = options;
  const { kind, tree, matched } = analysis;
  const { n, sides } = tree;
  if (A.rows !== n || A.columnIndices.length !== analysis.stored) {
    throw new KrylovError("size-mismatch", "A does not have the pattern that was analysed.");
  }
  const scratch = new Arena(arena.backend);
  try {
    const staged = stageCsr(scratch, A);
    const survey = yield* Survey.of(scratch, staged, shift);
    // An LU analysis may rest on a diagonal that a shift leaves behind, or on a symmetry now lost.
    if (
      kind === "lu" &&
      (matched ? shift !== 0 : sides === 1 && !(yield* survey.symmetry()).isSymmetric)
    ) {
      const B = shiftEntries(A, shift);
      const fresh = yield* factorValues(arena, B, yield* analyse(B, kind), { precision });
      return shift === 0 ? fresh : { ...fresh, analysis };
    }
    const sizes =
      (kind === "cholesky" && survey.definiteSizes()) ||
      (!matched && (yield* survey.diagonalSizes(sides === 1))) ||
      (yield* survey.matching(sides === 1));
    const { roundScales } = scratch.kernels(symbolicKernels);
    const [rowScales, columnScales] = [scratch.float64(n), scratch.float64(n)];
    const logScale =
      roundScales(n, sizes.rows, scratch.hold(tree.rowOrder), rowScales) +
      roundScales(n, sizes.columns, scratch.hold(tree.columnOrder), columnScales);

    const single = precision === "single";
    const result = yield* factorFronts(arena, tree, {
      matrix: staged.values,
      shift,
      rowScales,
      columnScales,
      hermitian: kind !== "lu",
      definite: kind === "cholesky",
      single,
      ...tolerances(n, kind === "cholesky", single),
      ...(options.replaceUpTo !== undefined && {
        negligible: options.replaceUpTo,
        noise: Infinity,
      }),
    });
    if (typeof result === "number") throw indefinite(result);
    const { factors, negative, replaced: zero } = result;
    const [entries, work] =
      kind === "cholesky" ? [analysis.entries, analysis.work] : measure(factors);
    const logDeterminant = zero > 0 ? -Infinity : result.logDeterminant - logScale;
    const inertia =
      kind === "lu" ? {} : { inertia: { positive: n - negative - zero, negative, zero } };
    return {
      factors,
      analysis,
      info: { entries, work, logDeterminant, perturbed: zero, ...inertia },
    };
  } finally {
    scratch.dispose();
  }
}
