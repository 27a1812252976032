import { complex, defineSolver } from "@krylov/core";
import type { Scalar, Iteration, MethodContext, Solver, Step, Vector } from "@krylov/core";
import { GeneralizedLanczosRecurrence, ROUNDING, VectorPool } from "@krylov/processes/kit";
import type { BandRow } from "@krylov/processes/kit";
import { pointOptions } from "../shared/options.js";
import type { PointOptions } from "../shared/options.js";
import { erraticSpan, ProgressWatch, SINGULAR } from "../shared/progress.js";
import { rotation, transformPair, weightedSum } from "../shared/row-operation.js";

/** The options of {@link normalSymmlq}. `point` is `"lq"` unless stated; only odd steps have another. */
export interface NormalSymmlqOptions extends PointOptions {
  /** Restart from the true residual when the estimate has fallen by this factor. 0 means never. */
  restartDrop: number;
}

/** A row of T that is not factored yet, with its share φ of the residual. */
interface OpenRow extends BandRow {
  first: number;
  phi: Scalar;
}

const entryOf = ({ first, entries }: BandRow, column: number): Scalar =>
  entries[column - first] ?? 0;

/** The solution z of the next two rows on the columns k and k + 1, and the residual that it leaves. */
function galerkinStep(
  rows: readonly OpenRow[],
  k: number,
): { z: Scalar[]; norm: number } | undefined {
  if (rows.length < 2) return undefined;
  const [[a, b], [c, d]] = rows.map((row) => [entryOf(row, k), entryOf(row, k + 1)]);
  const determinant = weightedSum(a, d, complex.neg(b), c);
  if (complex.abs(determinant) <= ROUNDING * Math.max(...[a, b, c, d].map(complex.abs)) ** 2)
    return undefined;
  const [f, g] = [rows[0].phi, rows[1].phi];
  const z = [weightedSum(d, f, complex.neg(b), g), weightedSum(a, g, complex.neg(c), f)].map(
    (entry) => complex.div(entry, determinant),
  );
  const left = (row: OpenRow): number =>
    complex.abs(
      complex.sub(row.phi, weightedSum(entryOf(row, k), z[0], entryOf(row, k + 1), z[1])),
    );
  return { z, norm: Math.hypot(...rows.slice(2).map(left)) };
}

function* iterate(context: MethodContext, { point, restartDrop }: NormalSymmlqOptions): Iteration {
  const { space, A, b, bNorm, x } = context;
  const pool = new VectorPool(space);
  const lanczos = new GeneralizedLanczosRecurrence(space, A, b, pool);
  // The rotations turn the columns of Q, in place, into those of W.
  const w = lanczos.basis;
  const rows: OpenRow[] = [{ ...lanczos.nextRow(), phi: bNorm }];
  const watch = new ProgressWatch(context, erraticSpan(space.dimension));
  let norm = 0;

  for (let j = 0; rows.length > 0; j++) {
    // Step j mixes the columns j to j + 2, so every row that touches them must be there.
    while (lanczos.firstNeeded <= j + 2) rows.push({ ...lanczos.nextRow(), phi: 0 });
    const [top] = rows;
    norm = Math.max(norm, ...top.entries.map(complex.abs));
    for (let k = j + 1; k <= j + 2 && k < w.length; k++) {
      const G = rotation(entryOf(top, j), entryOf(top, k));
      for (const row of rows) {
        for (; row.first > j; row.first--) row.entries.unshift(0);
        while (row.first + row.entries.length <= k) row.entries.push(0);
        transformPair(G, row.entries, j - row.first, k - row.first);
      }
      const turned = pool.take();
      // (wⱼ, wₖ) ← (a·wⱼ + b·wₖ, c·wⱼ + d·wₖ), with the entries of G
      space.combine(turned, G.a, w[j], G.b, w[k]);
      space.combine(w[k], G.c, w[j], G.d, w[k]);
      pool.give(w[j]);
      w[j] = turned;
    }
    const chi = entryOf(top, j);
    if (complex.abs(chi) <= ROUNDING * norm && norm < Infinity) return SINGULAR;
    const zeta = complex.div(top.phi, chi);
    if (!Number.isFinite(norm + complex.abs(zeta))) return { status: "non-finite" };
    space.axpy(x, zeta, w[j]); // x ← x + ζ·wⱼ
    pool.give(w[j]);
    rows.shift();
    for (const row of rows) row.phi = complex.sub(row.phi, complex.mul(entryOf(row, j), zeta));

    const residualNorm = Math.hypot(...rows.map(({ phi }) => complex.abs(phi)));
    const galerkin = point === "galerkin" && j % 2 === 0 ? galerkinStep(rows, j + 1) : undefined;
    const step: Step = galerkin
      ? {
          residualNorm: galerkin.norm,
          solution: (out: Vector) =>
            // out = x + z₀·wⱼ₊₁ + z₁·wⱼ₊₂
            space.combineThree(out, 1, x, galerkin.z[0], w[j + 1], galerkin.z[1], w[j + 2]),
        }
      : { residualNorm };
    yield step;
    // On an ellipse the basis loses its orthogonality, and the estimate then falls without the residual.
    if (residualNorm <= restartDrop * bNorm) return undefined;
    const ending = watch.after(1, residualNorm);
    if (ending) return ending;
  }
  return undefined;
}

/**
 * Faßbender and Ikramov's method, for a normal A whose eigenvalues lie on a conic: an ellipse, a
 * hyperbola, a parabola, a circle or a line. Each step takes one product, in fixed memory, and lowers
 * the error. On other matrices it may fail, and then says so.
 *
 * @example
 * const { x } = normalSymmlq(hyperbolaSpectrum(2000, { beta: 7 }), b);
 */
export const normalSymmlq: Solver<NormalSymmlqOptions> =
  /* @__PURE__ */ defineSolver<NormalSymmlqOptions>({
    name: "normalSymmlq",
    summary: "SYMMLQ for normal matrices with eigenvalues on a conic",
    advice:
      "Far faster than gmres on a conic around the origin, but its hypothesis cannot be checked cheaply. For other matrices use gmres.",
    reference: "Faßbender and Ikramov (2005)",
    tier: "classic",
    requires: { adjoint: true, structure: "A is normal, and its eigenvalues lie on a conic" },
    supports: { complex: true, distributed: true },
    storage: "8 vectors beside x and b",
    vectors: () => 8,
    options: {
      ...pointOptions("lq"),
      restartDrop: {
        type: "number",
        min: 0,
        below: 1,
        default: 1e-6,
        summary: "Restart when the estimated residual has fallen by this factor; 0 for never",
      },
    },
    iterate,
  });
