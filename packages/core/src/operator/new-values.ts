// New values on the pattern of an inspected matrix.
import { withArena } from "@krylov/kernels";
import { placeKernels } from "@krylov/kernels/places";
import { Inspection, SYMMETRY_TOLERANCE } from "./inspect.js";
import type { Asymmetry } from "./inspect.js";
import type { CsrData } from "./types.js";

/** Whether B has its entries in the same places as A. */
export function haveOnePattern(A: Inspection, B: CsrData): boolean {
  const { areEqual } = A.arena.kernels(placeKernels);
  const isSame = (own: Int32Array, other: Int32Array): boolean =>
    own.length === other.length &&
    withArena((arena) => areEqual(own.length, own, arena.hold(other)) === 1, A.arena.backend);
  const isAlike = B.cols === A.cols && B.field === A.field && B.values.length === A.values.length;
  return (
    isAlike && isSame(A.rowPointers, B.rowPointers) && isSame(A.columnIndices, B.columnIndices)
  );
}

/** The inspection of new values on the pattern of A. It takes over the arrays, and A is void. */
export function withValues(A: Inspection, values: Float64Array): Inspection {
  A.values.set(values);
  return new Reinspection(A.arena, A, "A", A);
}

/** A pattern that is used again has a quick test of symmetry, from a list of its mirrored places. */
class Reinspection extends Inspection {
  protected override findAsymmetry(): Asymmetry | undefined {
    return this.hasEqualMirrors() ? undefined : super.findAsymmetry();
  }

  private hasEqualMirrors(): boolean {
    const { arena, ofPattern, rows, rowPointers, columnIndices, values } = this;
    if (this.field !== "real") return false;
    const { pairMirrors, areMirrored } = arena.kernels(placeKernels);
    if (!ofPattern.has("mirrors")) {
      const [cursors, pairs] = [
        arena.copy(rowPointers),
        arena.allocate<Int32Array>(Int32Array, values.length),
      ];
      const length = pairMirrors(rows, rowPointers, columnIndices, cursors, pairs);
      arena.release(cursors, ...(length < 0 ? [pairs] : []));
      ofPattern.set("mirrors", length < 0 ? undefined : pairs.subarray(0, length));
    }
    const pairs = ofPattern.get("mirrors") as Int32Array | undefined;
    return (
      pairs !== undefined && areMirrored(pairs.length, pairs, values, SYMMETRY_TOLERANCE) === 1
    );
  }
}
