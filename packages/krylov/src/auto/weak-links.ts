// A region that only weak links join to the rest can be off by a constant, or by a rigid motion, and leave almost no residual.
import { VectorSpace, withArena } from "@krylov/core";
import type { Arena, CsrData, DistributedEntries, Distribution } from "@krylov/core";
import { diagonalPlaces, inspect } from "@krylov/core/internal";
import type { Inspection } from "@krylov/core/internal";
import { HeldRows, ROUNDING, WEAK } from "./held-rows.js";
import { profileOf } from "./profile.js";

/** From this share of the stiffest row on, a row is one of the stiff. */
const STIFF = 0.03;

/** The weakest link of such a region to the rest, as a share of its row's diagonal. It is 1 if there is none. */
export function weakestLink(A: Inspection): number {
  return A.remember(weakestLink, () =>
    withArena((arena) => {
      if (A.field !== "real") return weakestLink(inspect(arena, comparisonMatrix(arena, A)));
      const { hasLooseRows, grounding, stiffest, softest } = profileOf(A);
      const search = (floor?: number): HeldRows => {
        const rows = new HeldRows(arena, A, floor);
        rows.spread();
        if (!rows.holdsAny) rows.anchor();
        return rows;
      };
      // All of A may hang on a tiny shift of its diagonal.
      const whole = grounding > ROUNDING && grounding < WEAK ? grounding : 1;
      const weakest = Math.min(whole, hasLooseRows ? search().weakestLink() : 1);
      // Where the coefficients fall little by little, no link is weak in its own row.
      const isGraded =
        weakest === 1 &&
        softest < WEAK * stiffest &&
        search(WEAK * stiffest).hasLoose(STIFF * stiffest);
      return isGraded ? softest / stiffest : weakest;
    }, A.arena.backend),
  );
}

/** The same for a distributed matrix. All processes call it together. */
export function weakestDistributedLink(
  A: DistributedEntries,
  { communicator, rows: share }: Distribution,
): number {
  const onAny = (fact: boolean): boolean => communicator.max(Number(fact)) > 0;
  return withArena((arena) => {
    const rows = A.rows(arena);
    const search = new HeldRows(
      arena,
      rows.field === "real" ? rows : comparisonMatrix(arena, rows),
    );
    const { isHeld } = search;
    search.spread();
    if (!onAny(search.holdsAny) && share.offset === 0) search.anchor();
    for (;;) {
      const marks = A.extend(Float64Array.from(isHeld.subarray(0, rows.rows)), 1);
      if (!onAny(marks.some((mark, j) => mark !== isHeld[j]))) break;
      isHeld.set(marks);
      search.spread();
    }
    return -communicator.max(-search.weakestLink());
  });
}

/** The real matrix with the moduli of A, positive on the diagonal and negative elsewhere. */
function comparisonMatrix(arena: Arena, A: CsrData): CsrData {
  const { rows, cols, rowPointers, columnIndices } = A;
  const values = arena.allocate<Float64Array>(Float64Array, columnIndices.length);
  // Math.hypot is many times slower than a root, which needs entries that can be squared.
  const unit = new VectorSpace(arena, A.values.length).largest(A.values) || 1;
  for (let k = 0; k < values.length; k++) {
    const [re, im] = [A.values[2 * k] / unit, A.values[2 * k + 1] / unit];
    values[k] = -Math.sqrt(re * re + im * im);
  }
  for (const k of diagonalPlaces(A)) if (k >= 0) values[k] *= -1;
  return { rows, cols, field: "real", rowPointers, columnIndices, values };
}
