import { defineLeastSquares } from "@krylov/core";
import type { Iteration, LeastSquaresMethod, MethodContext } from "@krylov/core";
import { startGolubKahan } from "@krylov/processes/internal";

function* iterate({ space, range, A, M, b: r, x }: MethodContext): Iteration {
  // The upper bidiagonalization (8.4) is the lower one of Aᴴ from Aᴴb: u lies in the space of x.
  const b = space.create();
  const start = { A: A.adjoint, space: range, range: space, b, bNorm: A.adjoint.applyNorm(r, b) };
  const process = startGolubKahan(start, { left: { inverse: M } });
  const { left: u } = process;
  const m = space.create();

  for (let eta = -1; process.alpha > 0 && !process.failure;) {
    const { alpha, beta } = process;
    eta *= -beta / alpha;
    // m ← (u − β·m)/α, then x ← x + η·m
    space.recur({
      direction: m,
      keep: -beta / alpha,
      add: [[1 / (alpha * u.scale), u.vector]],
      x,
      step: eta,
    });
    const residualNorm = range.axpyNorm(r, -eta / process.vScale, process.v); // r ← r − η·v
    process.advance();
    yield { residualNorm, normalResidualNorm: Math.abs(eta) * u.plainNorm, decrement: eta ** 2 };
  }
  return process.failure;
}

/**
 * LSCG, the forerunner of {@link lsqr}: the same iterates, from a bidiagonalization that starts with Aᴴb.
 *
 * @example
 * const { x } = lscg(A, b);
 */
export const lscg: LeastSquaresMethod<object> = /* @__PURE__ */ defineLeastSquares({
  name: "lscg",
  summary: "Least squares by the upper bidiagonalization",
  advice: "It sees b only through Aᴴb, which costs accuracy when A is ill-conditioned. Use lsqr.",
  reference: "Paige and Saunders (1973)",
  tier: "classic",
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "3 vectors beside x and b; 4 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 4 : 3),
  errorNorm: "range",
  iterate,
});
