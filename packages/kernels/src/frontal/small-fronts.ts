// Factors runs of small fronts in one call. Large ones take the same steps in large-front.ts.
import { least } from "../portable/types.js";
import type { Doubles, int } from "../portable/types.js";
import { assemble, openFront } from "./assemble.js";
import { hasCandidates, pivotBatch } from "./pivot.js";
import type { Elimination } from "./state.js";
import { clearBlock, packRows, pivotsPerPass, updateColumns } from "./update.js";

/** Why a run ends early: the next front has no room, or is large and has been opened, or a pivot is negative. */
export const NO_ROOM = -1;
export const LARGE = -2;
export const INDEFINITE = -3;
/** Where `spare`, after the room for a tile, holds the work done so far. */
export const SPENT = 16;

/** The most work in a small front: about a millisecond, beside which driving one from outside is cheap. */
const SMALL_WORK = 1.2e7;
/** What a front costs besides its arithmetic, and what each entry of it does, in multiply-adds. */
const FRONT_WORK = 3000.0;
const ENTRY_WORK = 16;

/** An estimate of the time that the front in hand takes, in multiply-adds. */
function frontWork(f: Elimination): number {
  return FRONT_WORK + 0.5 * f.m * f.m * (f.width * f.p + ENTRY_WORK) * f.width * f.sides;
}

function update(f: Elimination, from: int, top: int, end: int, spare: Doubles): void {
  const step = pivotsPerPass(f.k - from, f.width);
  for (let side = 0; side < f.sides; side++) {
    for (let first = from; first < f.k; first += step) {
      const last = least(first + step, f.k);
      packRows(0, f.m - top, spare, f, side, first, last, top);
      updateColumns(0, end - top, spare, f, 0, side, first, last, top);
    }
  }
}

/** Moves on to the next front. */
export function closeFront(f: Elimination): void {
  f.pivots[f.front] = f.k;
  f.eliminated += f.k;
  f.front++;
}

/** Factors fronts until `budget` is spent or none is left, and returns 0; or ends early. */
export function factorSmallFronts(f: Elimination, budget: number, spare: Doubles): int {
  while (f.front < f.fronts && spare[SPENT] < budget) {
    if (!openFront(f)) return NO_ROOM;
    if (frontWork(f) > SMALL_WORK) return LARGE;
    spare[SPENT] += frontWork(f);
    assemble(0, f.p, spare, f, 0);
    while (hasCandidates(f)) {
      const first = f.k;
      if (!pivotBatch(f)) return INDEFINITE;
      if (first < f.k && f.k < f.p) update(f, first, f.k, f.p, spare);
    }
    if (f.p < f.m) {
      if (f.k === 0) clearBlock(f);
      else update(f, 0, f.p, f.m, spare);
      assemble(f.p, f.m, spare, f, 0);
    }
    closeFront(f);
  }
  return 0;
}
