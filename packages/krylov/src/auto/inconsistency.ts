// Evidence that A·x = b has no solution: a vector y with Aᴴy = 0 and yᴴb ≠ 0.
import type { CsrData, Run } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { balance } from "@krylov/sparse/internal";
import type { System } from "./system.js";
import { dotOf, normOf } from "./vectors.js";

/** Aᴴy is zero to working precision if it is this small beside y, with A equilibrated. */
const NULL_DEFECT = 1e-13;
/** Any x that fits must be this many times too large for the scale of b. */
const ABSURD_SIZE = 1e8;
const ROUNDS = 4;

/** Solves Aᴴz = c as far as a plan can, to the relative tolerance given. */
export type AdjointSolve = (c: Float64Array, rtol: number) => Run<Float64Array | undefined>;

/** The row with the largest b among those without a nonzero, if b exceeds the target on those. */
export function emptyRow(A: CsrData, b: ArrayLike<number>, target: number): number | undefined {
  const { rows, rowPointers, values } = A;
  const width = widthOf(A.field);
  const sizes = new Float64Array(rows);
  let worst = 0;
  for (let i = 0; i < rows; i++) {
    let k = width * rowPointers[i];
    while (k < width * rowPointers[i + 1] && values[k] === 0) k++;
    if (k < width * rowPointers[i + 1]) continue;
    sizes[i] = Math.hypot(b[width * i], width === 2 ? b[2 * i + 1] : 0);
    if (sizes[i] > sizes[worst]) worst = i;
  }
  return normOf(sizes) > target ? worst : undefined;
}

/**
 * Looks for y by taking from b the solution of the consistent system Aᴴz = Aᴴb, which a plan can
 * solve even if it fails on A·x = b.
 *
 * @returns A lower bound on the relative residual of any x of sane size, if that rules out `target`.
 */
export function* leastResidual(
  system: System,
  rhs: ArrayLike<number>,
  target: number,
  solve: AdjointSolve,
): Run<number | undefined> {
  const bNorm = normOf(rhs);
  const b = Float64Array.from(rhs).map((value) => value / bNorm);
  const width = widthOf(system.operator.field);
  const scaling = system.entries && balance(system.entries);
  const weighted = (v: Float64Array, scale: Float64Array | undefined, power: 1 | -1): number =>
    normOf(scale ? v.map((value, k) => value * scale[Math.floor(k / width)] ** power) : v);

  let y = b;
  for (let round = 0, previous = Infinity; ; round++) {
    const image = system.adjointTimes(y);
    const imageNorm = weighted(image, scaling?.columnScale, 1) / (scaling ? 1 : system.typicalNorm);
    const defect = imageNorm / weighted(y, scaling?.rowScale, -1) || 0;
    const overlap = Math.abs(dotOf(y, b));
    // |yᴴ(b − A·x)| ≥ |yᴴb| − ‖Aᴴy‖·‖x‖, in the equilibrated units of x.
    const excess = overlap - target / bNorm;
    const needed = ABSURD_SIZE * (imageNorm || 0) * weighted(b, scaling?.rowScale, 1);
    if (defect <= NULL_DEFECT && excess > needed) return overlap;
    if (round === ROUNDS || !(excess > 0) || defect > previous / 10) return undefined;
    if (round > 0) previous = defect;

    const z = yield* solve(image, Math.max(1e-10, Math.min(0.05, NULL_DEFECT / 4 / defect)));
    if (!z) return undefined;
    const next = y.map((value, k) => value - z[k]);
    const length = normOf(next);
    if (!(length > 0 && length < Infinity)) return undefined;
    y = next.map((value) => value / length);
  }
}
