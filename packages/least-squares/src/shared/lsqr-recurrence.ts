import type { Iteration, Step, Vector, VectorSpace } from "@krylov/core";
import { ROUNDING } from "@krylov/processes/internal";
import type { BidiagonalSteps } from "@krylov/processes/internal";

/** The QR factorization of LSQR's bidiagonal matrix, as far as the next step needs it. */
export interface LsqrState {
  rhoBar: number;
  /** ± the norm of the residual, without the part that damping adds. */
  phiBar: number;
  /** The search direction, times the process's `vScale`. */
  readonly w: Vector;
}

/** The state before the first step. */
export function startLsqr(space: VectorSpace, process: BidiagonalSteps): LsqrState {
  return { rhoBar: process.alpha, phiBar: process.beta, w: space.from(process.v) };
}

/**
 * Up to `count` steps of Paige and Saunders's recurrence, on any bidiagonalization. Beside the two
 * products, a step makes one pass over x and w.
 */
export function* lsqrSteps(
  { space, x, damp }: { space: VectorSpace; x: Vector; damp: number },
  process: BidiagonalSteps,
  state: LsqrState = startLsqr(space, process),
  count: number = Infinity,
): Iteration {
  let dampedSquares = 0;
  let largest = 0;
  for (let k = 0; k < count && process.alpha > 0; k++) {
    const wScale = process.vScale;
    process.advance();
    const { alpha, beta, failure } = process;
    if (failure) return failure;

    let { rhoBar, phiBar } = state;
    if (damp !== 0) {
      // A first rotation takes λ out of the row below B.
      const merged = Math.sqrt(rhoBar * rhoBar + damp * damp);
      dampedSquares += ((damp / merged) * phiBar) ** 2;
      phiBar *= rhoBar / merged;
      rhoBar = merged;
    }
    const rho = Math.sqrt(rhoBar * rhoBar + beta * beta);
    // A pivot that is only rounding means that A is singular on the space so far.
    if (rho <= ROUNDING * largest) return undefined;
    if (rho > largest) largest = rho;
    const c = rhoBar / rho;
    const s = beta / rho;
    const theta = s * alpha;
    const phi = c * phiBar;
    state.rhoBar = -c * alpha;
    state.phiBar = phiBar *= s;

    const turn = (-theta / rho) * (process.vScale / wScale);
    space.advance(x, phi / (rho * wScale), state.w, turn, process.v);
    yield {
      residualNorm: Math.sqrt(phiBar * phiBar + dampedSquares),
      normalResidualNorm: Math.abs(phiBar * c) * process.plainAlpha,
      decrement: phi * phi,
    } satisfies Step;
  }
  return process.failure;
}
