import { complex } from "@krylov/core";
import type { Scalar, Vector, VectorSpace } from "@krylov/core";
import type { Repetition } from "@krylov/core/kit";
import { ROUNDING, VectorPool } from "../shared/hessenberg.js";
import type { Applicable, HessenbergColumn, UnitVector } from "../shared/hessenberg.js";
import { projectOut } from "../shared/orthogonalize.js";
import { SemiconjugateProjector } from "./semiconjugate.js";

/** The variants of {@link ArnoldiRecurrence}. */
export interface ArnoldiSettings {
  /** How many of the latest vectors a new one is made orthogonal to. All, unless stated. */
  readonly window?: number;
  /** Narrow the window when its oldest coefficients are negligible. */
  readonly adaptiveWindow?: boolean;
  /** With `"semiconjugate"` a new vector is orthogonal to the A·vᵢ instead of the vᵢ. */
  readonly basis?: "orthogonal" | "semiconjugate";
  readonly reorthogonalization?: Repetition;
}

/** Saad's tol₁: the share of a column that the entries which leave the window may have. */
const NEGLIGIBLE_SHARE = 1e-3;

function narrowed(entries: readonly Scalar[]): number {
  const sizes = entries.map(complex.abs);
  let allowance = NEGLIGIBLE_SHARE * sizes.reduce((a, b) => a + b);
  let dropped = 0;
  while (sizes.length - dropped > 2 && sizes[dropped] < allowance) allowance -= sizes[dropped++];
  return sizes.length - dropped;
}

/** Arnoldi's process A·Vₘ = Vₘ₊₁·H, complete or with orthogonalization against a window. */
export class ArnoldiRecurrence {
  /** The vectors so far: all of them, or those that the window still needs. */
  readonly basis: UnitVector[] = [];
  window: number;
  protected readonly space: VectorSpace;
  protected readonly A: Applicable;
  private readonly settings: ArnoldiSettings;
  private readonly keepsAll: boolean;
  protected readonly pool: VectorPool;
  private readonly oblique?: SemiconjugateProjector;

  /** @param keepsAll Whether `basis` also keeps the vectors that have left the window. */
  constructor(space: VectorSpace, A: Applicable, settings: ArnoldiSettings, keepsAll: boolean) {
    this.space = space;
    this.A = A;
    this.settings = settings;
    this.keepsAll = keepsAll;
    this.window = settings.window ?? Infinity;
    this.pool = new VectorPool(space);
    if (settings.basis === "semiconjugate")
      this.oblique = new SemiconjugateProjector(space, this.pool);
  }

  /** Begins anew from the vector that `fill` writes. `fill` returns its norm, and so does this. */
  start(fill: (v: Vector) => number): number {
    for (const { vector } of this.basis.splice(0).reverse()) this.pool.give(vector);
    const vector = this.pool.take();
    const norm = fill(vector);
    this.basis.push({ vector, norm });
    return norm;
  }

  /** Takes one product. There is no column if a semiconjugate basis breaks down. */
  step(): HessenbergColumn | undefined {
    const { space, basis, settings, pool } = this;
    if (!this.keepsAll)
      for (const { vector } of basis.splice(0, basis.length - this.window)) pool.give(vector);
    const current = basis[basis.length - 1];
    const w = pool.take();
    // w = A·vⱼ, and ‖w‖
    const size = space.norm(
      w,
      this.A.applyAdd(current.vector, w, 1 / current.norm, 0, undefined, w),
    );

    const window = basis.length > this.window ? basis.slice(-this.window) : basis;
    // hᵢⱼ = vᵢᴴw, w ← w − Σ hᵢⱼ·vᵢ, and hⱼ₊₁,ⱼ = ‖w‖
    const remainder = this.oblique
      ? this.oblique.project(window, w, size)
      : projectOut(space, window, w, size, settings.reorthogonalization);
    if (!remainder) {
      pool.give(w);
      return undefined;
    }
    const { coefficients: entries, norm: below } = remainder;
    if (settings.adaptiveWindow && entries.length === this.window) this.window = narrowed(entries);
    const next = { vector: w, norm: below };
    basis.push(next);
    const isLast = below <= ROUNDING * size || entries.length >= space.dimension;
    return { entries, below, current, next, isLast };
  }
}
