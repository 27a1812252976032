import { Arena, KrylovError } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { shiftEntries } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import type { FrontalFactors } from "@krylov/kernels/frontal";
import { symbolicKernels } from "@krylov/kernels/symbolic";
import { analyse } from "./analyse.js";
import type { Analysis } from "./analyse.js";
import { eliminate } from "./eliminate.js";
import type { FactorOptions } from "./eliminate.js";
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

/** The outcome of factoring, with the analysis that served. */
export interface Factored {
  readonly factors: FrontalFactors;
  readonly info: DirectInfo;
  readonly analysis: Analysis;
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
  const { shift = 0 } = options;
  const { kind, tree, matched } = analysis;
  const { n, sides } = tree;
  if (A.rows !== n || A.columnIndices.length !== analysis.stored) {
    throw new KrylovError("size-mismatch", "A does not have the pattern that was analysed.");
  }
  const scratch = new Arena(arena.backend);
  try {
    const survey = yield* Survey.of(scratch, A, shift);
    // An LU analysis may rest on a diagonal that a shift leaves behind, or on a symmetry now lost.
    if (
      kind === "lu" &&
      (matched ? shift !== 0 : sides === 1 && !(yield* survey.symmetry()).isSymmetric)
    ) {
      const B = shiftEntries(A, shift);
      const fresh = yield* factorValues(arena, B, yield* analyse(B, kind), {
        ...options,
        shift: 0,
      });
      return shift === 0 ? fresh : { ...fresh, analysis };
    }
    const sizes =
      (kind === "cholesky" && survey.definiteSizes()) ||
      (!matched && (yield* survey.diagonalSizes(sides === 1))) ||
      (yield* survey.matchedSizes(sides === 1));
    const { roundScales } = scratch.kernels(symbolicKernels);
    const [rowScales, columnScales] = [scratch.float64(n), scratch.float64(n)];
    const logScale =
      roundScales(n, sizes.rows, scratch.hold(tree.rowOrder), rowScales) +
      roundScales(n, sizes.columns, scratch.hold(tree.columnOrder), columnScales);

    const scales = { rowScales, columnScales };
    const result = yield* eliminate(arena, survey.A, analysis, scales, options);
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
