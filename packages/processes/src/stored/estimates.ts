import type { ReorthogonalizationOptions } from "./options.js";
import { eigenvaluesAt } from "./tridiagonal.js";
import type { Tridiagonal } from "./tridiagonal.js";

/** An estimate of ‖A‖ from the last rows of T and the coupling that leads out of it. */
export function normFromLastRows(
  T: Tridiagonal,
  rule: ReorthogonalizationOptions["normRule"],
  leaving: number,
): number {
  const j = T.order - 1;
  if (rule === "ritz") return Math.max(leaving, ...eigenvaluesAt(T, [0, j]).map(Math.abs));
  const a = (i: number): number => (i < 0 || i > j ? 0 : Math.abs(T.diagonal[i]));
  const c = (i: number): number => (i < 0 || i > j ? 0 : i === j ? leaving : T.coupling[i]);
  if (rule === "discs") return c(j - 1) + a(j) + c(j);
  const disc = (i: number): number =>
    a(i) ** 2 +
    c(i) * (c(i) + a(i) + a(i + 1) + c(i + 1)) +
    c(i - 1) * (c(i - 1) + a(i) + a(i - 1) + c(i - 2));
  return Math.sqrt(Math.max(disc(j), disc(j - 1)));
}

/**
 * Estimates of the inner products of the two newest vectors with the earlier ones: Simon's ω. For a
 * bidiagonalization, whose vectors alternate between two spaces, the same recurrence gives Larsen's
 * μ and ν, (6.7) and (6.8).
 */
export class OrthogonalityEstimates {
  private newest: number[] = [1];
  private older: number[] = [];
  /** The set that the next vector must also be reorthogonalized against, since it inherits the loss. */
  private pending?: Uint8Array;

  /**
   * Estimates for the vector that leaves T with this norm.
   *
   * @param rounding ε₁·‖A‖
   */
  advance(T: Tridiagonal, norm: number, rounding: number): void {
    const { order, period, diagonal: a, coupling: c } = T;
    const j = order - 1;
    const { newest: omega, older: next } = this;
    while (next.length <= order) next.push(0);
    for (let i = order % period; i < j; i += period) {
      const t =
        c[i] * omega[i + 1] +
        (a[i] - a[j]) * omega[i] +
        (i > 0 ? c[i - 1] * omega[i - 1] : 0) -
        c[j - 1] * next[i];
      // The first t is exactly 0, and must count as positive or no estimate would ever grow.
      next[i] = (t + (t < 0 ? -rounding : rounding)) / norm;
    }
    next[j] = period === 1 ? rounding / norm : 0;
    next[order] = 1;
    this.older = omega;
    this.newest = next;
  }

  /** Marks the vectors that the newest must be reorthogonalized against, if there are any. */
  choose(
    period: number,
    selection: ReorthogonalizationOptions["selection"],
    delta: number,
    eta: number,
  ): Uint8Array | undefined {
    const omega = this.newest;
    const count = omega.length - 1;
    const first = count % period;
    const carried = this.pending;
    this.pending = undefined;
    let exceeds = false;
    for (let i = first; i < count && !exceeds; i += period) exceeds = Math.abs(omega[i]) > delta;
    if (!exceeds) return carried;

    const chosen = new Uint8Array(count + 1);
    for (let i = first, start = first, earliest = count; i < count; i += period) {
      const size = Math.abs(omega[i]);
      if (size < eta) {
        start = i + period;
        continue;
      }
      earliest = Math.min(earliest, i);
      const continues = i > start && chosen[i - period] === 1;
      if (selection === "neighbors" && !(size > delta) && !continues) continue;
      const from = selection === "hull" ? earliest : start;
      for (let l = i; l >= from && !chosen[l]; l -= period) chosen[l] = 1;
    }
    // A set is carried over for one step only, and only if some estimate in it has newly passed δ.
    const isNew = omega.some((w, i) => i < count && Math.abs(w) > delta && !carried?.[i]);
    if (isNew) this.carryOver(chosen, period);
    return carried ? chosen.map((mark, i) => mark | carried[i]) : chosen;
  }

  /** Records that the newest vector is orthogonal to vector i, up to `level`. */
  reset(i: number, level: number): void {
    this.newest[i] = level;
  }

  /** Carries a set over to the next vector: with two spaces, its neighbours in the other one. */
  carryOver(set: Uint8Array, period: number): void {
    this.pending = period === 1 ? set : set.map((_, i) => set[i - 1] | set[i + 1]);
  }
}
