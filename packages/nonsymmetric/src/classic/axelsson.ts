import { complex, defineSolver } from "@krylov/core";
import type { Scalar, Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import type { UnitVector } from "@krylov/processes/kit";
import { EVERYWHERE, sideStorage } from "../shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { rotation, transformPair } from "../shared/row-operation.js";
import type { RowOperation } from "../shared/row-operation.js";
import { descent } from "../shared/descent/descent.js";
import { CANCELLED, Directions } from "../shared/descent/directions.js";
import type { Pair } from "../shared/descent/directions.js";

/** The options of {@link axelsson}. */
export interface AxelssonOptions extends SideOptions {
  /** How many of the latest directions the residual is minimized over. All, unless stated. */
  window: number;
  /** The steps in a cycle: 30 without a window, and no restarts with one, unless stated. */
  restart?: number;
}

/**
 * Axelsson's directions r + β·p are conjugate only to their predecessor. The paper minimizes over them
 * by normal equations. Here their images are kept as Q·R, so that the residual is orthogonal to Q and
 * each step is one along its newest column.
 */
class AxelssonDirections extends Directions {
  private readonly p = this.space.create();
  private readonly image = this.space.create();
  private imageNorm = 0;
  /** R, by columns. */
  private readonly triangle: Scalar[][] = [];

  override extend(r: Vector): Pair | undefined {
    if (this.isFull) this.dropOldest();
    const pair = super.extend(r, false);
    this.triangle.push(this.coefficients);
    return pair;
  }

  override restart(kept: number): void {
    super.restart(kept);
    this.triangle.length = this.imageNorm = 0;
  }

  protected override propose(r: Vector, q: Vector): { z: UnitVector; size: number } {
    const { space, p, image, imageNorm: previous } = this;
    const { z, size } = super.propose(r, q);
    const beta =
      previous > 0 ? complex.div(complex.div(space.inner(image, q), -previous), previous) : 0;
    space.combine(p, 1, z.vector, beta, p); // p ← z + β·p
    // A·p ← A·z + β·A·p, and its norm
    const norm = space.norm(image, space.combineDot(image, 1, q, beta, image, image));
    // What is left of a cancelled image is only rounding.
    this.imageNorm = norm <= CANCELLED * size && size < Infinity ? 0 : norm;
    space.scale(q, Number(this.imageNorm !== 0), image);
    return { z: { vector: p, norm: 1 }, size: this.imageNorm };
  }

  /** Without its first column R is Hessenberg. Rotations restore it, and free the last column of Q. */
  private dropOldest(): void {
    const { pairs, pool, triangle } = this;
    triangle.shift();
    triangle.forEach((column, i) => {
      const G = rotation(column[i], column[i + 1]);
      for (const later of triangle.slice(i)) transformPair(G, later, i);
      column.pop();
      const [first, second] = [pairs[i], pairs[i + 1]];
      const [p, vector] = [
        this.rotate(G, first, second, "p"),
        this.rotate(G, first, second, "vector"),
      ];
      pairs.splice(i, 2, { p, vector, norm: 1 }, { ...second, norm: 1 });
    });
    const { p, vector } = pairs.pop() as Pair;
    pool.give(p);
    pool.give(vector);
  }

  /** (u, v)·Gᴴ for one part of two pairs. It returns the new u, and overwrites v. */
  private rotate(G: RowOperation, first: Pair, second: Pair, part: "p" | "vector"): Vector {
    const [u, v, out] = [first[part], second[part], this.pool.take()];
    const weight = (entry: Scalar, { norm }: Pair): Scalar =>
      complex.div(complex.conj(entry), norm);
    this.space.combine(out, weight(G.a, first), u, weight(G.b, second), v); // out = ā·u + b̄·v
    this.space.combine(v, weight(G.c, first), u, weight(G.d, second), v); // v ← c̄·u + d̄·v
    this.pool.give(u);
    return out;
  }
}

const cycleOf = ({ restart, window }: AxelssonOptions): number =>
  restart ?? (window < Infinity ? Infinity : 30);

function iterate(context: MethodContext, options: AxelssonOptions): Iteration {
  const { window } = options;
  return descent(context, new AxelssonDirections(context, window), {
    window,
    restart: cycleOf(options),
  });
}

/**
 * Axelsson's method, for an A whose Hermitian part is definite. Each step takes one product and
 * minimizes ‖b − A·x‖₂ over the stored directions. Without a window it has the iterates of `gcr`.
 *
 * @example
 * const { x } = axelsson(A, b, { window: 5 });
 */
export const axelsson: Solver<AxelssonOptions> = /* @__PURE__ */ defineSolver<AxelssonOptions>({
  name: "axelsson",
  summary: "Axelsson's least-squares conjugate gradients",
  advice: "It takes more work per step than orthomin and is rarely better. Use orthomin or gcr.",
  reference: "Axelsson (1980); Eisenstat, Elman and Schultz (1983), (5.2)",
  tier: "classic",
  requires: { definite: true },
  supports: EVERYWHERE,
  storage: `2·min(window, restart) + 2 ${sideStorage(1)}. A window from 2 on adds 1`,
  vectors(options, preconditioned) {
    const { window } = options;
    const rotates = window > 1 && window < cycleOf(options);
    return (
      2 * Math.min(window, cycleOf(options)) +
      2 +
      Number(rotates) +
      sideVectors(options, preconditioned, 1)
    );
  },
  options: {
    window: {
      type: "integer",
      min: 1,
      max: Infinity,
      default: Infinity,
      summary: "How many of the latest directions the residual is minimized over",
    },
    restart: {
      type: "integer",
      min: 1,
      max: Infinity,
      summary: "The steps in a cycle; 30 without a window and Infinity with one, unless stated",
    },
    ...sideOptions,
  },
  iterate: onEitherSide(iterate),
});
