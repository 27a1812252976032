// Evidence that A·x = b has no solution: a vector y with Aᴴy = 0 and yᴴb ≠ 0.
import { withArena } from "@krylov/core";
import type { CsrData, Work } from "@krylov/core";
import { timesPower, widthOf } from "@krylov/core/internal";
import type { SystemData } from "@krylov/core/internal";
import { balance } from "@krylov/sparse/internal";
import type { Matrices } from "./matrices.js";
import { dotOf, normOf } from "./vectors.js";

/** Aᴴy is zero to working precision if it is this small beside y, with A equilibrated. */
const NULL_DEFECT = 1e-13;
/** Any x that fits must be this many times too large for the scale of b. */
const ABSURD_SIZE = 1e8;
const ROUNDS = 4;

/** Solves Aᴴz = c as far as a plan can, to the relative tolerance given. */
export type AdjointSolve = (c: Float64Array, rtol: number) => Work<Float64Array | undefined>;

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

/** A vector y of length 1 with Aᴴy = 0, and yᴴb/‖b‖, below whose size no relative residual can go. */
export interface Obstruction {
  readonly y: Float64Array;
  readonly overlap: number;
}

/** Aᴴ·y in the caller's units. */
function adjointTimes(matrices: Matrices, system: SystemData, y: Float64Array): Float64Array {
  const { A, exponent } = system;
  return withArena((arena) => {
    const out = arena.float64(y.length);
    (matrices.isHermitian ? A : A.adjoint).apply(arena.copy(y), out);
    return out.map((value) => timesPower(value, exponent));
  }, A.domain.arena.backend);
}

function normalized(v: Float64Array): Float64Array {
  const length = normOf(v);
  return v.map((value) => value / length);
}

/**
 * Looks for a y that rules out a relative residual of `target` for any x of sane size. It tries the
 * constant vector, which is the usual one. Then it takes from b the solution of the consistent system
 * Aᴴz = Aᴴb, which a plan can solve even if it fails on A·x = b.
 */
export function* findObstruction(
  matrices: Matrices,
  system: SystemData,
  rhs: Float64Array,
  target: number,
  solve: AdjointSolve,
): Work<Obstruction | undefined> {
  const b = normalized(rhs);
  const width = widthOf(system.source.field);
  const entries = matrices.entries();
  const scaling = entries?.remember(balance, () => balance(entries));
  const unit = scaling ? 1 : timesPower(system.norm, system.exponent);
  const weighted = (v: Float64Array, scale: Float64Array | undefined, power: 1 | -1): number =>
    normOf(scale ? v.map((value, k) => value * scale[Math.floor(k / width)] ** power) : v);
  const examine = (y: Float64Array): { image: Float64Array; size: number; defect: number } => {
    const image = adjointTimes(matrices, system, y);
    const size = weighted(image, scaling?.columnScale, 1) / unit || 0;
    return { image, size, defect: size / weighted(y, scaling?.rowScale, -1) || 0 };
  };

  const sum = [0, 0];
  b.forEach((value, k) => (sum[k % width] += value));
  const constant = normalized(b.map((_, k) => sum[k % width]));
  if (dotOf(constant, b) > target && examine(constant).defect <= NULL_DEFECT / 10)
    return { y: constant, overlap: dotOf(constant, b) };

  let y = b;
  for (let round = 0, previous = Infinity; ; round++) {
    const { image, size, defect } = examine(y);
    const overlap = dotOf(y, b);
    // |yᴴ(b − A·x)| ≥ |yᴴb| − ‖Aᴴy‖·‖x‖, in the equilibrated units of x.
    const excess = Math.abs(overlap) - target;
    const needed = ABSURD_SIZE * size * weighted(b, scaling?.rowScale, 1);
    if (defect <= NULL_DEFECT && excess > needed) return { y, overlap };
    if (round === ROUNDS || !(excess > 0) || defect > previous / 10) return undefined;
    if (round > 0) previous = defect;

    const z = yield* solve(image, Math.max(1e-10, Math.min(0.05, NULL_DEFECT / 4 / defect)));
    if (!z) return undefined;
    y = normalized(y.map((value, k) => value - z[k]));
    if (!y.every(Number.isFinite)) return undefined;
  }
}
