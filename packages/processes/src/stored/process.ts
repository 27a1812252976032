import { KrylovError } from "@krylov/core";
import type { SpaceOperator, Vector, VectorSpace } from "@krylov/core";
import { DEFAULT_SEED, gramSchmidt } from "@krylov/core/internal";
import { lanczosStep } from "../lanczos/recurrence.js";
import { normFromLastRows, OrthogonalityEstimates } from "./estimates.js";
import { orthogonalizeAgainst } from "../shared/orthogonalize.js";
import type { OrthogonalizationWork } from "../shared/orthogonalize.js";
import type { ReorthogonalizationOptions } from "./options.js";
import { chaseBulge, retridiagonalize } from "./restart.js";
import type { Tridiagonal } from "./tridiagonal.js";

/** One of a process's one or two bases. */
export interface Side {
  /** Gives out the basis vectors. */
  readonly space: VectorSpace;
  /** Takes a vector of this side to the next. */
  readonly operator: Pick<SpaceOperator, "applyAdd">;
  /** Orthonormal vectors that the basis stays orthogonal to. */
  readonly locked?: readonly Vector[];
  /** One-sided reorthogonalization leaves this side alone. */
  readonly isLeft?: boolean;
}

/** What a {@link StoredProcess} can be told. */
export interface ProcessSettings extends Partial<ReorthogonalizationOptions> {
  /** The steps that δ is chosen for. It shrinks if more are taken. */
  readonly plannedSteps?: number;
  /** The default δ is at most this. Ritz vectors can be wrong by a small share of δ. */
  readonly accuracy?: number;
  /** What is known of ‖A‖. */
  readonly norm?: number;
  /** Seeds the start, if none is given, and the vectors that follow a breakdown. */
  readonly seed?: number;
}

const EPS = Number.EPSILON;

/** Cancellation by more than this spoils local orthogonality. */
const CANCELLATION = 0.25;

/**
 * The three-term recurrence cⱼ·zⱼ₊₁ = A·zⱼ − aⱼ·zⱼ − cⱼ₋₁·zⱼ₋₁ with all its vectors kept. With one side
 * it is Lanczos's process. With two it is Golub and Kahan's: the vectors alternate between the sides,
 * aⱼ = 0, and the cⱼ are the α and β in turn. Restarts leave the projected matrix in the same form.
 */
export class StoredProcess implements Tridiagonal {
  readonly period: 1 | 2;
  /** Vector j is `bases[j % period][⌊j / period⌋]`. The newest lies beyond the projected matrix. */
  readonly bases: Vector[][];
  diagonal: number[] = [];
  coupling: number[] = [];
  readonly startNorm: number;
  readonly work: OrthogonalizationWork = { reorthogonalizations: 0, innerProducts: 0 };
  /** May be raised at any time. */
  reorthogonalization: ReorthogonalizationOptions["reorthogonalization"];
  /** The running estimate of ‖A‖. It may be somewhat too high. */
  norm: number;
  /** The step at which partial reorthogonalization gave way to full. */
  switchedToFullAt?: number;
  /** How often an invariant subspace was reached, and a random vector took over. */
  breakdowns = 0;
  /** The space has no room for the newest vector, which is zero. No further step can be taken. */
  exhausted = false;
  private sides: readonly Side[];
  private readonly settings: ProcessSettings;
  private readonly estimates = new OrthogonalityEstimates();
  private readonly roundoff: number;
  /** Coefficients below this share of ‖A‖ are rounding. */
  private readonly negligible: number;

  /** @param start It is copied. If it is missing or zero, the start is random. */
  constructor(sides: readonly Side[], start: Vector | undefined, settings: ProcessSettings = {}) {
    this.sides = sides;
    this.settings = settings;
    this.period = sides.length === 1 ? 1 : 2;
    this.bases = sides.map(() => []);
    this.norm = settings.norm ?? 0;
    this.reorthogonalization = settings.reorthogonalization ?? "partial";
    this.negligible = Math.sqrt(Math.max(...sides.map(({ space }) => space.dimension))) * EPS;
    this.roundoff = settings.roundoffLevel ?? this.negligible / 2;
    if ((settings.eta ?? 0) > (settings.delta || 1)) {
      throw new KrylovError("invalid-option", "eta may not exceed delta.", { option: "eta" });
    }

    const { space, locked = [] } = sides[0];
    const z = start ? space.from(start) : space.create();
    if (!start) space.randomize(z, settings.seed ?? DEFAULT_SEED);
    this.startNorm = orthogonalizeAgainst(space, locked, z, space.norm(z));
    if (this.startNorm === 0) this.fillAtRandom(0, z);
    else space.scale(z, 1 / this.startNorm, z);
    this.bases[0].push(z);
  }

  /** The rows of the projected matrix: all vectors but the newest. */
  get order(): number {
    return this.coupling.length;
  }

  /** The coupling of the newest vector, which is the size of the residual. */
  get leaving(): number {
    return this.coupling.at(-1) ?? 0;
  }

  /** Vector j of the interleaved sequence. */
  vector(j: number): Vector {
    return this.bases[j % this.period][Math.floor(j / this.period)];
  }

  /** Adds one vector, for one product, and returns its coupling: 0 after a breakdown. */
  advance(): number {
    const { period, order: j } = this;
    const side = (j + 1) % period;
    const { space } = this.sides[side];
    const w = space.arena.allocate<Float64Array>(Float64Array, space.length);
    let norm = this.recur(j, w);
    this.coupling.push(norm);
    if (Number.isFinite(norm)) {
      const rule = this.settings.normRule ?? "squared-discs";
      this.norm = Math.max(this.norm, normFromLastRows(this, rule, norm));
      const isFull = this.reorthogonalization !== "none" && !this.hasRoom(side);
      norm = isFull ? 0 : this.reorthogonalize(side, w, norm);
      if (norm <= this.negligible * this.norm) norm = this.breakDown(side, w);
      else space.scale(w, 1 / norm, w);
    }
    this.bases[side].push(w);
    return (this.coupling[j] = norm);
  }

  /** out = Z·s over the vectors of one side, for each small vector s of length `order`. */
  combine(
    side: number,
    small: readonly Float64Array[],
    out?: readonly Vector[],
  ): readonly Vector[] {
    const { period, order } = this;
    const { space } = this.sides[side];
    const count = Math.ceil((order - side) / period);
    const q = new Float64Array(count * small.length);
    small.forEach((s, k) => {
      for (let l = 0; l < count; l++) q[l + k * count] = s[side + period * l];
    });
    const vectors =
      out ?? small.map(() => space.arena.allocate<Float64Array>(Float64Array, space.length));
    space.transform(vectors, this.bases[side].slice(0, count), q);
    return vectors;
  }

  /**
   * A thick restart: keeps an invariant subspace of the projected matrix, and the newest vector.
   *
   * @param kept Orthonormal vectors of length `order`, such as those of `eigenvectorsFor`. With two
   *   sides both halves of each are kept, and at an odd order the null vector must be the last.
   * @returns The vectors s for which the new zᵢ is Z·s; with two sides they alternate.
   */
  restart(kept: readonly Float64Array[]): Float64Array[] {
    const { period, order } = this;
    const half = (z: Float64Array, side: number): Float64Array =>
      z.map((entry, i) => (i % period === side ? entry : 0));
    const columns = kept.flatMap((z) => this.sides.map((_, side) => half(z, side)));
    if (order % period === 1) columns.pop();
    const { diagonal, coupling } = retridiagonalize(this, columns, this.leaving);
    this.compress(columns);
    this.diagonal = diagonal;
    this.coupling = coupling;
    return columns;
  }

  /**
   * An implicit restart of a bidiagonalization of odd order. It is then one step shorter, and starts
   * from ±(AAᴴ − shift·I)·z₀. Returns the same as {@link restart}.
   */
  shift(shift: number): Float64Array[] {
    const { order, leaving } = this;
    const { coupling, columns } = chaseBulge(this, shift);
    const { space } = this.sides[1];
    const kept = columns.slice(0, order - 2);
    const newest = this.vector(order);
    const [dropped] = this.combine(1, [columns[order - 2]]);
    space.combine(
      newest,
      coupling[order - 3],
      dropped,
      leaving * kept[order - 3][order - 1],
      newest,
    );
    space.release(dropped);
    this.compress(kept);
    this.diagonal.length = order - 2;
    this.coupling = coupling.slice(0, order - 2);
    this.exhausted = false;
    this.bases[1].pop();
    let norm = space.norm(newest);
    if (norm > 0) space.scale(newest, 1 / norm, newest);
    else norm = this.breakDown(1, newest);
    this.bases[1].push(newest);
    this.coupling[order - 3] = norm;
    return kept;
  }

  /** Moves the process to other spaces of the same shape, with copies of its vectors. */
  moveTo(sides: readonly Side[]): void {
    this.sides = sides;
    sides.forEach(({ space }, side) => {
      this.bases[side] = this.bases[side].map((z) => space.from(z));
    });
  }

  /** Frees the bases. */
  release(): void {
    this.sides.forEach(({ space }, side) => {
      for (const z of this.bases[side].splice(0)) space.release(z);
    });
  }

  /** w = A·zⱼ − aⱼ·zⱼ − cⱼ₋₁·zⱼ₋₁, and then ‖w‖. */
  private recur(j: number, w: Vector): number {
    const { period } = this;
    const { operator } = this.sides[j % period];
    const { space } = this.sides[(j + 1) % period];
    const z = this.vector(j);
    const previous = j > 0 ? this.vector(j - 1) : undefined;
    const c = this.leaving;
    let { alpha: a, norm } =
      period === 1
        ? lanczosStep(space, operator, w, z, c, previous)
        : { alpha: 0, norm: space.norm(w, operator.applyAdd(z, w, 1, -c, previous, w)) };
    const { extendedLocal = true } = this.settings;
    const wanted = extendedLocal && this.reorthogonalization !== "none";
    if (wanted && norm < CANCELLATION * (Math.abs(a) + c)) {
      const local = [...(previous ? [previous] : []), ...(period === 1 ? [z] : [])];
      const left = gramSchmidt(space, local, w, norm, { repetition: "none" });
      norm = left.norm;
      if (period === 1) a += left.h[left.h.length - space.width];
    }
    this.diagonal.push(a);
    return norm;
  }

  /** Orthogonalizes w against what the strategy asks for, and returns its new norm. */
  private reorthogonalize(side: number, w: Vector, norm: number): number {
    const { settings, period, work } = this;
    const { space, locked = [], isLeft } = this.sides[side];
    const basis = this.bases[side];
    let marks: Uint8Array | undefined;
    if (this.reorthogonalization === "partial") marks = this.choose(norm);
    const { reorthogonalization: strategy } = this;
    const isFull = strategy === "full" || (strategy === "one-sided" && !isLeft);
    const pinned = Math.min(settings.pinnedVectors ?? 0, basis.length);
    if (!isFull && !marks && pinned + locked.length === 0) return norm;

    const isChosen = (l: number): boolean => l < pinned || marks?.[side + period * l] === 1;
    const chosen = isFull ? basis : basis.filter((_, l) => isChosen(l));
    if (chosen.length > 0 && (isFull || marks)) work.reorthogonalizations++;
    const modified = settings.gramSchmidt === "modified";
    const after = orthogonalizeAgainst(space, [...locked, ...chosen], w, norm, modified, work);
    if (strategy !== "partial") return after;
    for (let l = 0; l < basis.length; l++)
      if (isChosen(l)) this.estimates.reset(side + period * l, this.roundoff);
    // What is left after heavy cancellation may be far from orthogonal to the other vectors too.
    if (!(after < norm / 2)) return after;
    this.switchToFull();
    return orthogonalizeAgainst(space, [...locked, ...basis], w, after, modified, work);
  }

  /** Updates the estimates and picks a set. If rounding alone exceeds δ, no set will do (§6.3). */
  private choose(norm: number): Uint8Array | undefined {
    const { settings, period, estimates } = this;
    const steps = Math.max(settings.plannedSteps ?? 1, this.order / period);
    const allowed = Math.min(Math.sqrt(EPS / steps), settings.accuracy ?? 1);
    const delta = settings.delta ?? Math.max(allowed, settings.eta ?? 0);
    const eta = settings.eta ?? Math.min(10 * EPS ** 0.75, delta / 30);
    const rounding = this.roundoff * this.norm;
    if (!(rounding < delta * norm)) return void this.switchToFull();
    estimates.advance(this, norm, rounding);
    return estimates.choose(period, settings.selection ?? "neighbors", delta, eta);
  }

  private switchToFull(): void {
    if (this.reorthogonalization !== "partial") return;
    this.reorthogonalization = "full";
    this.switchedToFullAt = Math.ceil(this.order / this.period);
  }

  private hasRoom(side: number): boolean {
    const { space, locked = [] } = this.sides[side];
    return locked.length + this.bases[side].length < space.dimension;
  }

  private breakDown(side: number, w: Vector): 0 {
    this.switchToFull();
    this.fillAtRandom(side, w);
    if (!this.exhausted) this.breakdowns++;
    return 0;
  }

  /** A random unit vector orthogonal to the side, or zero if there is none. */
  private fillAtRandom(side: number, w: Vector): void {
    const { space, locked = [] } = this.sides[side];
    const all = [...locked, ...this.bases[side]];
    space.randomize(w, (this.settings.seed ?? DEFAULT_SEED) + 7919 * (this.breakdowns + 1));
    let norm = this.hasRoom(side) ? space.norm(w) : 0;
    // A basis that is only semiorthogonal needs the second sweep even without cancellation.
    for (let round = 0; round < 2 && norm > 0; round++)
      norm = orthogonalizeAgainst(space, all, w, norm, false, this.work);
    this.exhausted = norm === 0;
    if (this.exhausted) space.zero(w);
    else space.scale(w, 1 / norm, w);
  }

  /** Replaces all vectors but the newest by Z·s, in place. The estimates do not survive that. */
  private compress(columns: readonly Float64Array[]): void {
    const { period, order } = this;
    this.sides.forEach(({ space }, side) => {
      const basis = this.bases[side];
      const small = columns.filter((_, i) => i % period === side);
      this.combine(side, small, basis.slice(0, small.length));
      const used = Math.ceil((order - side) / period);
      for (const z of basis.splice(small.length, used - small.length)) space.release(z);
    });
    this.switchToFull();
  }
}

/**
 * The sides of a bidiagonalization. The lower form starts in the range and gives u₁, v₁, u₂, … with
 * the couplings α₁, β₂, α₂, …; the upper form starts in the domain and gives v₁, u₁, v₂, ….
 */
export function golubKahanSides(
  A: SpaceOperator,
  space: VectorSpace,
  range: VectorSpace,
  form: "lower" | "upper",
): Side[] {
  const right = { space, operator: A };
  const left = { space: range, operator: A.adjoint, isLeft: true };
  return form === "lower" ? [left, right] : [right, left];
}
