import type { SpaceOperator } from "../space/space-operator.js";
import { VectorSpace } from "../space/vector-space.js";
import type { Vector } from "../space/vector-space.js";
import { sizesOf } from "./fit-sizes.js";
import type { FitSizes } from "./fit-sizes.js";
import { ratio } from "./goal.js";
import type { GoalData, NormalFactors } from "./goal.js";

/** How a point fares in the scaled tests. */
export interface ScaledVerdict {
  /** At most 1 if it passes. */
  readonly distance: number;
  /** The figure that is compared with rtol. */
  readonly residual: number;
  /** Rounding may be all that keeps it from passing. */
  readonly isNear: boolean;
  /** The sum of |A|·|x| and |b| in the 2-norm, whose rounding is that of the residual. */
  readonly size: number;
}

/** The distance in each norm of the rows, the scaled residual over rtol, and the size of the terms. */
interface Outcome {
  readonly distances: number[];
  readonly figure: number;
  readonly size: number;
}

const ROUNDING = 4 * Number.EPSILON;
/** The rounding of long sums can exceed its estimate by this factor. */
const NEAR = 1e3;
/** With factors a step costs little and gains much, so they are held to this share of `rtol`. */
const WITH_FACTORS = 1e-5;
/** The error of x is the residual times the condition number, so the default leaves some room. */
const BY_DEFAULT = 1e-2;

/**
 * The tests of a fit that neither the units of the columns, nor heavy rows, nor the mean of b affect.
 * Norms of rows are taken twice: as they are, and with the heavy rows brought down to the usual size.
 */
export class ScaledFit {
  private readonly data: GoalData;
  private readonly sizes: FitSizes;
  private readonly damp: number;
  /** [A; λI] and its range, or A and its range without damping. */
  private readonly A: SpaceOperator;
  private readonly range: VectorSpace;
  /** The factors of the rows in each of the two norms. */
  private readonly views: (Float64Array | undefined)[];
  private spreads?: number[];

  constructor(data: GoalData, sizes: FitSizes, A: SpaceOperator, range: VectorSpace, damp: number) {
    this.data = data;
    this.sizes = sizes;
    this.damp = damp;
    this.A = A;
    this.range = range;
    this.views = sizes.lightening ? [undefined, sizes.lightening] : [undefined];
  }

  /** @param g Aᴴr, unless only a small residual counts. */
  judge(x: Vector, r: Vector, g: Vector | undefined): ScaledVerdict {
    const { rtol, traits } = this.data;
    const residuals = this.norms(r, this.range.width);
    const { distances, figure, size } =
      g && traits.normal?.solve
        ? this.byFactors(x, r, g, residuals, traits.normal)
        : this.bySizes(x, r, g, residuals);
    const residual = Math.min(Math.max(rtol, ROUNDING) * figure, 1);
    return { distance: Math.max(...distances), residual, isNear: distances[0] <= NEAR, size };
  }

  /** With factors, δ = (AᴴA)⁺·g is the error of x. The change A·δ of the fitted values must be rounding. */
  private byFactors(
    x: Vector,
    r: Vector,
    g: Vector,
    residuals: number[],
    factors: NormalFactors,
  ): Outcome {
    const { rtol, domain, bNorm } = this.data;
    const step = domain.create();
    factors.solve?.(g, step, r);
    let changes: number[];
    let terms: number[];
    if (this.sizes.lightening) {
      const [change, t] = [this.range.create(), this.termsOf(x)];
      this.A.apply(step, change);
      [changes, terms] = [this.norms(change, domain.width), this.norms(t, 1)];
      domain.release(change, t);
    } else {
      // Without heavy rows, no product is needed: ‖A·δ‖² = gᴴδ, and the terms are of the size of ‖D·x‖.
      changes = [Math.sqrt(Math.abs(domain.dot(g, step)))];
      const { lengths } = this.sizes;
      for (let k = 0; k < x.length; k++)
        step[k] = x[k] * (lengths[k >> (domain.width - 1)] + this.damp);
      terms = [domain.norm(step) + bNorm];
    }
    domain.release(step);
    const tolerance = factors.condition > 1 ? WITH_FACTORS * rtol : 0;
    const distances = changes.map((change, v) =>
      ratio(
        change,
        tolerance * residuals[v] + ROUNDING * (terms[v] + factors.condition * residuals[0]),
      ),
    );
    return { distances, figure: WITH_FACTORS * Math.max(...distances), size: terms[0] };
  }

  /** Without them, the residual must be small beside the spread of b, or else each slope. */
  private bySizes(x: Vector, r: Vector, g: Vector | undefined, residuals: number[]): Outcome {
    const { rtol, settings, traits, domain } = this.data;
    const t = this.termsOf(x);
    const terms = this.norms(t, 1);
    const ofSlopes = settings.rtol === undefined ? BY_DEFAULT : 1;
    const share = traits.normal ? WITH_FACTORS : ofSlopes;
    const spreads = (this.spreads ??= this.views.map((view) => this.spreadOfB(view)));
    const misfit = Math.max(
      ...residuals.map((norm, v) => ratio(norm, share * rtol * spreads[v] + ROUNDING * terms[v])),
    );
    const slopes = g && misfit > 1 ? this.slopes(r, g, t, ofSlopes * rtol) : Infinity;
    domain.release(t);
    return {
      distances: [Math.min(misfit, slopes)],
      figure: Math.min(share * misfit, ofSlopes * slopes),
      size: terms[0],
    };
  }

  /** |A|·|x| + |b|, with λ·|x| below it if there is damping. */
  private termsOf(x: Vector): Float64Array {
    const { domain, range, b } = this.data;
    const { arena, width } = domain;
    const [m, n] = [range.share.count, domain.share.count];
    const t = arena.allocate<Float64Array>(Float64Array, this.range.share.count);
    const [ofX, ofB] = [sizesOf(x, width, arena.float64(n)), sizesOf(b, width, arena.float64(m))];
    for (let j = 0; m + j < t.length; j++) t[m + j] = this.damp * ofX[j];
    this.sizes.times(ofX, t);
    new VectorSpace(arena, m).axpy(t, 1, ofB);
    arena.release(ofX, ofB);
    return t;
  }

  /** The norm of a vector of the range in each view. */
  private norms(y: Float64Array, width: number): number[] {
    const { arena, dimension, field, share, communicator } = this.range;
    const space = new VectorSpace(
      arena,
      dimension,
      width === 1 ? "real" : field,
      share,
      communicator,
    );
    return this.views.map((view) => {
      if (!view) return space.norm(y);
      const weighted = space.from(y);
      for (let k = 0; k < width * view.length; k++) weighted[k] *= view[k >> (width - 1)];
      const norm = space.norm(weighted);
      space.release(weighted);
      return norm;
    });
  }

  /** The norm of b about its mean. A constant b hides nothing, and counts whole. */
  private spreadOfB(view: Float64Array | undefined): number {
    const { b, range, system } = this.data;
    const { width } = range;
    const [rest, constant] = [range.from(b), range.create()];
    for (let i = 0; i < range.share.count; i++)
      constant[width * i] = (system.rowFactors?.[width * i] ?? 1) * (view?.[i] ?? 1);
    for (let k = 0; view && k < rest.length; k++) rest[k] *= view[k >> (width - 1)];
    const whole = range.norm(rest);
    range.scale(constant, -1 / range.norm(constant), constant);
    const { re, im } = range.inner(constant, rest);
    const spread = range.axpyNorm(rest, { re: -re, im: -im }, constant);
    range.release(rest, constant);
    return spread > NEAR * Number.EPSILON * whole ? spread : whole;
  }

  /**
   * Compares each entry of g = Aᴴr with rtol times the sum of the sizes of its terms, and with their
   * rounding. Every row is allowed the usual error too, or one whose terms vanish could never pass.
   */
  private slopes(r: Vector, g: Vector, t: Float64Array, rtol: number): number {
    const { domain, range } = this.data;
    const { arena, width } = domain;
    const { lightening } = this.sizes;
    const [m, n] = [range.share.count, domain.share.count];
    const errors = sizesOf(r, width, arena.float64(t.length));
    new VectorSpace(arena, t.length).combine(errors, rtol + ROUNDING, errors, ROUNDING, t);
    const usual = Math.min(...this.norms(errors, 1)) / Math.sqrt(this.range.dimension);
    for (let i = 0; i < t.length; i++)
      errors[i] += lightening && i < m ? usual * lightening[i] : usual;
    const [allowed, slopes] = [arena.float64(n), sizesOf(g, width, arena.float64(n))];
    this.sizes.adjointTimes(errors.subarray(0, m), allowed);
    let squares = 0;
    for (let j = 0; j < n; j++) {
      const limit = allowed[j] + (this.damp && this.damp * errors[m + j]);
      const share = slopes[j] === 0 ? 0 : slopes[j] / limit;
      squares += share * share;
    }
    arena.release(errors, allowed, slopes);
    return Math.sqrt(domain.total(squares) / (domain.dimension || 1));
  }
}
