import { Arena, KrylovError } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { Inspection } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { MOST_NUMBERS } from "@krylov/kernels/frontal";
import type { FrontTree } from "@krylov/kernels/frontal";
import { stageCsr } from "@krylov/kernels/sparse";
import { fillOrder } from "@krylov/sparse/internal";
import { Survey } from "./survey.js";
import { frontTree } from "./tree.js";
import type { TreeSize } from "./tree.js";

/** `"cholesky"` and `"ldl"` are for A = Aᴴ, and read its lower triangle. */
export type FactorKind = "cholesky" | "ldl" | "lu";

/** How a pattern will be factored, in ordinary arrays. Delayed pivots add a little to each count. */
export interface Analysis {
  readonly kind: FactorKind;
  /** The entries that the factors store. */
  readonly entries: number;
  /** The real multiply-adds of factoring. */
  readonly work: number;
  /** The most memory that factoring takes, in double precision. */
  readonly bytes: number;
  readonly tree: FrontTree;
  /** Whether rows were moved to bring large entries to the diagonal. */
  readonly matched: boolean;
  /** The entries of the matrix that was analysed. */
  readonly stored: number;
}

/** Where this share of the entries has a mirror, moving rows costs more fill than delayed pivots do. */
const NEARLY_SYMMETRIC = 0.7;
const WASM_BYTES = 2 ** 32;

function bytesOf({ n, width, sides, entries, stack, largest, bordered, edges }: TreeSize): number {
  const numbers = sides * (width * entries + stack) + 250 * (width + 1) * largest + width * edges;
  return 8 * numbers + 4 * (2 * sides + 1) * (n + bordered) + 8 * edges + 100 * width * n;
}

function tooLarge(kind: FactorKind, size: TreeSize): KrylovError {
  const entries = (size.sides * size.entries).toPrecision(2);
  return new KrylovError(
    "out-of-memory",
    `${kind} needs ${(bytesOf(size) / 2 ** 30).toFixed(1)} GiB for factors of ${entries} entries, ` +
      "which is more than the kernels can address. Use an iterative method with incompleteCholesky, " +
      "ilu or amg, or leave the choice to solve.",
    { argument: "A" },
  );
}

/** For LU: whether one triangle tells all, and else the order of the rows, if they should move. */
function* planLu(arena: Arena, A: CsrData): Work<{ sides: 1 | 2; rowOrder?: Int32Array }> {
  const survey = yield* Survey.of(arena, A, 0);
  const { isSymmetric, mirrored } = yield* survey.symmetry();
  if (isSymmetric) return { sides: 1 };
  if (mirrored >= NEARLY_SYMMETRIC || (yield* survey.diagonalSizes(false))?.isStrong)
    return { sides: 2 };
  const rowOrder = yield* survey.rowOrder();
  return rowOrder.every((row, i) => row === i) ? { sides: 2 } : { sides: 2, rowOrder };
}

/**
 * Orders a square matrix with checked entries and finds its fronts. The result serves any values on
 * that pattern. Factors that would not fit are refused; with `mostWork`, the result is then undefined,
 * as it is when factoring would take more multiply-adds than that.
 */
export function analyse(A: CsrData, kind: FactorKind): Work<Analysis>;
export function analyse(
  A: CsrData,
  kind: FactorKind,
  limits?: { mostWork?: number },
): Work<Analysis | undefined>;
export function* analyse(
  A: CsrData,
  kind: FactorKind,
  { mostWork }: { mostWork?: number } = {},
): Work<Analysis | undefined> {
  const arena = new Arena();
  try {
    const staged = stageCsr(arena, A);
    const { sides, rowOrder } =
      kind === "lu"
        ? yield* planLu(arena, A instanceof Inspection ? A : staged)
        : { sides: 1 as const };
    const mostProducts = (mostWork ?? Infinity) / sides / (A.field === "complex" ? 4 : 1);
    const elimination = yield* fillOrder(staged, { rowOrder, mostWork: mostProducts });
    if (!elimination) return undefined;
    const columns = arena.hold(elimination.order);
    const rows = rowOrder ? arena.copy(elimination.order.map((j) => rowOrder[j])) : columns;

    let bytes = 0;
    const tree = yield* frontTree(arena, staged, { rows, columns, sides }, (size) => {
      bytes = bytesOf(size);
      const fits =
        arena.backend.name === "wasm"
          ? bytes < WASM_BYTES
          : sides * Math.max(size.width * size.entries, size.stack) < MOST_NUMBERS;
      if (!fits && mostWork === undefined) throw tooLarge(kind, size);
      return fits && size.work <= (mostWork ?? Infinity);
    });
    if (!tree) return undefined;
    const entries = sides * tree.entries - (sides - 1) * tree.n;
    const stored = A.columnIndices.length;
    return { kind, entries, work: tree.work, bytes, tree, matched: rowOrder !== undefined, stored };
  } finally {
    arena.dispose();
  }
}
