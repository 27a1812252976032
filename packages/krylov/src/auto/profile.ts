import { withArena } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Inspection } from "@krylov/core/internal";
import { inChunks } from "@krylov/kernels/portable";
import * as facts from "@krylov/kernels/profile";

/** What one pass over the entries of a square matrix tells. */
export interface Profile {
  /** 1 or −1 if the diagonal has that sign in every row with entries, else 0. */
  readonly sign: number;
  /** The sum of all entries has the other sign, which a definite matrix cannot show. */
  readonly isIndefinite: boolean;
  readonly hasZeroDiagonal: boolean;
  /** The largest ratio of a row's other entries, summed, to its diagonal. */
  readonly dominance: number;
  /** Nearly all of A is in rows that sum to about zero, as in a discrete diffusion problem. */
  readonly isDiffusive: boolean;
  /**
   * The typical share of the diagonal that the rest of a row leaves over. A mass matrix or a short time
   * step makes it large, and the condition number is then about its reciprocal.
   */
  readonly surplus: number;
  /**
   * The typical share of the diagonal in a row's other entries of the same sign. It is 0 for an M-matrix,
   * where incomplete factors and multigrid work best, and 1 or more for elasticity and plates.
   */
  readonly likeSigned: number;
  /** Some rows have entries so small that a small residual says little of the regions that they join. */
  readonly hasWeakLinks: boolean;
  /** At least one row has such an entry, and a sum that is as small. */
  readonly hasLooseRows: boolean;
  /**
   * The sum of all entries over that of the diagonal, which bounds the share of the least eigenvalue of a
   * definite matrix. It is 1 if row sums of both signs cancel in it, as those that come from rounding do.
   */
  readonly grounding: number;
  /** The largest and the least sum of the sizes of a row's other entries, among the rows that have any. */
  readonly stiffest: number;
  readonly softest: number;
}

/** Up to this share of like-signed entries, A is a scalar field. */
export const SCALAR_FIELD = 0.5;
/** Up to this share of like-signed entries, A is nearly an M-matrix. */
export const NEAR_M_MATRIX = 0.1;

export function profileOf(A: Inspection): Profile {
  return A.remember(profileOf, () =>
    withArena((arena) => {
      const { rows: n, rowPointers, columnIndices, values } = A;
      const found = arena.float64(facts.FACT_COUNT);
      const { profileRows } = arena.kernels(facts.profileKernels);
      inChunks(n, 1 + values.length / (n || 1), (from, to) =>
        profileRows(from, to, rowPointers, columnIndices, values, widthOf(A.field), found),
      );
      const [positive, negative] = [found[facts.POSITIVE], found[facts.NEGATIVE]];
      const hasZeroDiagonal = found[facts.ZERO_DIAGONALS] > 0;
      const sign =
        hasZeroDiagonal || (positive > 0 && negative > 0) ? 0 : Math.sign(positive - negative);
      const overall = found[facts.SUM] / found[facts.TRACE];
      const isFloating = found[facts.FLOATING] > n / 2;
      return {
        sign,
        // Far below −1, a nonsymmetric matrix shows the units of its unknowns and not its spectrum.
        isIndefinite: overall < -1e-9 && (overall > -2 || A.isHermitian),
        hasZeroDiagonal,
        dominance: hasZeroDiagonal ? Infinity : found[facts.DOMINANCE],
        isDiffusive: found[facts.BALANCED] >= 0.75 * columnIndices.length,
        surplus: isFloating ? 0 : Math.max(0, Math.min(overall, found[facts.SURPLUS] / n)) || 0,
        likeSigned: found[facts.LIKE_SIGNED] / n,
        hasWeakLinks: found[facts.WEAKLY_LINKED] > n / 1000,
        hasLooseRows: found[facts.LOOSELY_LINKED] > 0,
        grounding: found[facts.SURPLUS] / n < 10 * overall ? overall : 1,
        stiffest: found[facts.STIFFEST],
        softest: 1 / found[facts.SOFTEST],
      };
    }, A.arena.backend),
  );
}

/** Whether each row is full from its first entry to the diagonal, so that Cholesky factors have no fill. */
export function hasFullEnvelope({ rows: n, rowPointers, columnIndices }: Inspection): boolean {
  for (let i = 0; i < n; i++) {
    const start = rowPointers[i];
    const place = start + i - columnIndices[start];
    if (place < start || place >= rowPointers[i + 1] || columnIndices[place] !== i) return false;
  }
  return true;
}

/** The levels of a breadth-first search through the graph of a matrix. */
export interface Levels {
  /** How many there are. A step of a Krylov method carries information across about one. */
  readonly depth: number;
  /** The size of the level that a typical row is in. A level separates the graph. */
  readonly width: number;
  /** The graph has shortcuts everywhere, as a social network has, so its levels say nothing of a factorization. */
  readonly isShallow: boolean;
}

/** Levels grow by less than this in any mesh, once they are as large as `SMALL_LEVEL`. */
const EXPLOSIVE = 2.5;
const SMALL_LEVEL = 2000;

export function levelsOf(A: Inspection): Levels {
  if (!A.ofPattern.has(levelsOf)) A.ofPattern.set(levelsOf, search(A));
  return A.ofPattern.get(levelsOf) as Levels;
}

function search({ rows: n, rowPointers, columnIndices, arena: { backend } }: Inspection): Levels {
  return withArena((arena) => {
    const { nextLevel } = arena.kernels(facts.profileKernels);
    const [seen, queue] = [arena.int32(n), arena.allocate(Int32Array, n + 1)];
    const longest = Math.ceil(10 * Math.sqrt(n));
    let [depth, squares, length] = [0, 0, 0];
    // Rows of the identity and small components are passed over, up to the first large one.
    for (let root = 0; root < n && length < n / 2; root++) {
      if (seen[root]) continue;
      seen[(queue[length] = root)] = 1;
      let levels = 0;
      for (let from = length++; from < length; levels++) {
        const to = length;
        squares += (to - from) ** 2;
        length = nextLevel(from, to, to, rowPointers, columnIndices, longest, seen, queue);
        if (to - from > SMALL_LEVEL && length - to > EXPLOSIVE * (to - from))
          return { depth: levels + 4, width: n / 2, isShallow: true };
        from = to;
      }
      depth = Math.max(depth, levels);
    }
    const width = squares / (length || 1);
    return { depth, width, isShallow: width > n / 8 && depth < 2 * Math.log2(n) };
  }, backend);
}
