// Finds the pivots that are nothing but rounding errors. Pivot k is wᵀ·A·v, where wᵀ is row k of L⁻¹
// and v is column k of U⁻¹, so errors of ε in the scaled entries move it by up to ε·‖w‖·‖v‖. Solves with
// random vectors estimate those lengths for all pivots at once.
import type { Arena } from "../runtime/arena.js";
import { PAUSE_WORK } from "../portable/parts.js";
import type { Steps } from "../portable/parts.js";
import { sharedRecord } from "../portable/record.js";
import { panelOf } from "./assemble.js";
import { frontalKernels } from "./family.js";
import { columnAt } from "./layout.js";
import { FrontalFactors } from "./state.js";

const PROBES = 4;
/** The error of an entry, with room for the scatter of the estimate. */
const ROUNDING = 8 * Number.EPSILON;
/** A pivot with a larger multiplier is small in a column that is not, so A need not be singular. */
const LARGEST_MULTIPLIER = 1e3;

/** ‖w‖²/|d|² for each pivot d; on side 1, ‖v‖²/|d|². */
function* meanSquares(arena: Arena, factors: FrontalFactors, side: number): Steps<Float64Array> {
  const { n, width, fronts, panels } = factors;
  const f = sharedRecord(arena, FrontalFactors, factors);
  const [x, y, t] = [0, 1, 2].map(() => arena.float64(width * (n + 4)));
  const squares = new Float64Array(n);
  for (let probe = 0, state = 1; probe < PROBES; probe++) {
    if (panels.length + n > PAUSE_WORK / 8) yield { phase: "checking", share: probe / PROBES };
    for (let v = 0; v < width * n; v++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      x[v] = (state / 2 ** 31) * Math.sqrt(3 / width / PROBES);
    }
    frontalKernels(arena, panels).forward(0, fronts, 0, f, side, x, y, t, width);
    for (let k = 0; k < width * n; k++) squares[k >> (width - 1)] += y[k] * y[k];
  }
  return squares;
}

function hasLargeMultiplier(f: FrontalFactors, s: number, j: number): boolean {
  const { width, sizes, panels } = f;
  for (let side = 0; side < f.sides; side++) {
    const column = panelOf(f, s, side) + columnAt(sizes[s], j, width);
    for (let i = width * (j + 1); i < width * sizes[s]; i++) {
      if (Math.abs(panels[column + i]) > LARGEST_MULTIPLIER) return true;
    }
  }
  return false;
}

/**
 * Replaces those pivots by 1. Returns how many they were, how many of them were negative, and the row of
 * A with the first negative pivot that is left, or −1. The arena is for work vectors.
 */
export function* replaceNoise(
  arena: Arena,
  f: FrontalFactors,
): Steps<{ replaced: number; negative: number; negativeRow: number }> {
  const { width, inverses, partners, pivots } = f;
  const left = yield* meanSquares(arena, f, 0);
  const right = f.sides === 2 ? yield* meanSquares(arena, f, 1) : left;
  const found = { replaced: 0, negative: 0, negativeRow: -1 };
  for (let s = 0, k = 0; s < f.fronts; s++) {
    for (let j = 0; j < pivots[s]; j++, k++) {
      if (partners[k] !== 0) continue;
      const at = 2 * width * k;
      const inverse = Math.abs(inverses[at]) + Math.abs(inverses[at + 1]);
      const isNegative = inverses[at] < 0;
      // ε·‖w‖·‖v‖ ≥ |d|
      if (ROUNDING * Math.sqrt(left[k] * right[k]) >= inverse && !hasLargeMultiplier(f, s, j)) {
        inverses[at] = 1;
        inverses[at + 1] = 0;
        found.replaced++;
        if (isNegative) found.negative++;
      } else if (isNegative && found.negativeRow < 0) {
        found.negativeRow = f.rowOrder[f.labels[f.labelAt[s] + j]];
      }
    }
  }
  return found;
}
