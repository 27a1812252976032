// Runs the elimination, and decides which pivots of a singular matrix are zero.
import { Arena, createRandom, KrylovError, withArena } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { arraysOf, factorFronts, FrontalSolver, replaceNoise } from "@krylov/kernels/frontal";
import type { FrontalFactors, FrontalProblem, FrontalResult } from "@krylov/kernels/frontal";
import { symbolicKernels } from "@krylov/kernels/symbolic";
import type { Analysis } from "./analyse.js";

/** What to factor, and how precisely. */
export interface FactorOptions {
  /** The factors are those of A − shift·I. */
  readonly shift?: number;
  /** Single-precision factors take half the memory and about half the time. Solves stay in double. */
  readonly precision?: "double" | "single";
  /** Cholesky replaces every pivot up to this share of its diagonal entry, negative ones too. */
  readonly replaceUpTo?: number;
  /** Also replaces small pivots that are within their own rounding errors, for up to two solves' time. */
  readonly findRank?: boolean;
}

/** A pivot of the scaled matrix below this may be all rounding errors. */
const SUSPICIOUS = 1e-6;
/** The scaled relative residual below which a trial solve has worked. */
const SOLVED = 1e-6;

/** For the scaled matrix, in whose pivots rounding errors grow about as the root of the order. */
function tolerances(
  n: number,
  definite: boolean,
  { precision, replaceUpTo }: FactorOptions,
): Pick<FrontalProblem, "negligible" | "noise"> {
  if (replaceUpTo !== undefined) return { negligible: replaceUpTo, noise: Infinity };
  if (precision === "single") return { negligible: 2 ** -22, noise: 1e-3 };
  // Pivoting lets the entries, and so their errors, grow.
  const negligible = Number.EPSILON * ((definite ? 32 : 512) + 8 * Math.sqrt(n));
  return { negligible, noise: negligible };
}

function indefinite(row: number): KrylovError {
  return new KrylovError(
    "bad-pivot",
    `cholesky needs a positive semidefinite matrix, but the pivot of row ${row} shows that A has a ` +
      "negative eigenvalue. Use ldl, which factors indefinite matrices.",
    { argument: "A", row, column: row },
  );
}

/** Whether factors solve a random consistent system. They do if no more pivots were replaced than must be. */
function solvesConsistent(arena: Arena, A: CsrData, factors: FrontalFactors): boolean {
  const { n, width, rowOrder, rowScales, columnOrder, columnScales } = factors;
  const { backwardError } = arena.kernels(symbolicKernels);
  const rows = [n, A.rowPointers, A.columnIndices, A.values, width] as const;
  const [x, b, r] = [0, 1, 2].map(() => arena.float64(width * n));
  const random = createRandom();
  for (let v = 0; v < n; v++)
    x[width * columnOrder[v]] = columnScales[v] * (random.uniform() - 0.5);
  backwardError(...rows, x, r, b); // b = −A·x
  new FrontalSolver(arena, factors).solve(b, x);
  backwardError(...rows, x, b, r);
  const size = (y: Float64Array): number =>
    rowScales.reduce((sum, scale, v) => sum + scale * Math.abs(y[width * rowOrder[v]]), 0);
  return size(r) <= SOLVED * size(b);
}

/** Replaces the pivots that are rounding. If it is abandoned, it frees the factors too. */
function* probeRank(arena: Arena, factors: FrontalFactors): ReturnType<typeof replaceNoise> {
  const scratch = new Arena(arena.backend);
  let noise;
  try {
    return (noise = yield* replaceNoise(scratch, factors));
  } finally {
    scratch.dispose();
    if (!noise) arena.release(...arraysOf(factors));
  }
}

/** Factors a staged matrix with these scales, into arrays of the arena. */
export function* eliminate(
  arena: Arena,
  A: CsrData,
  { kind, tree }: Analysis,
  scales: Pick<FrontalProblem, "rowScales" | "columnScales">,
  options: FactorOptions,
): Work<FrontalResult> {
  const { shift = 0, findRank = false } = options;
  const [definite, single] = [kind === "cholesky", options.precision === "single"];
  const problem = {
    ...scales,
    ...tolerances(tree.n, definite, options),
    matrix: A.values,
    shift,
    hermitian: kind !== "lu",
    definite,
    single,
  };
  // Pairing a zero row with its own column keeps the fill and the conditioning, and mostly the rank.
  for (let hasty = tree.sides === 2 && shift === 0 && !single; ; hasty = false) {
    const result = yield* factorFronts(arena, tree, { ...problem, hasty });
    if (typeof result === "number") throw indefinite(result);
    const { factors, negative, replaced, smallest } = result;
    const solves = (): boolean =>
      withArena((scratch) => solvesConsistent(scratch, A, factors), arena.backend);
    if (hasty && replaced > 0 && !solves()) {
      arena.release(...arraysOf(factors));
      continue;
    }
    const isInDoubt = definite && negative > 0;
    if (!isInDoubt && !(findRank && shift === 0 && !single && smallest < SUSPICIOUS)) return result;

    const inverses = factors.inverses.slice();
    const noise = yield* probeRank(arena, factors);
    if (definite && noise.negativeRow >= 0) {
      arena.release(...arraysOf(factors));
      throw indefinite(noise.negativeRow);
    }
    if (isInDoubt || noise.replaced === 0 || solves()) {
      return {
        ...result,
        negative: negative - noise.negative,
        replaced: replaced + noise.replaced,
      };
    }
    // The small pivots shade into the others, and the matrix has no clear rank.
    factors.inverses.set(inverses);
    return result;
  }
}
