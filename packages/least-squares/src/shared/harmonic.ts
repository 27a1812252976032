import type { Iteration, MethodContext, OptionSpec } from "@krylov/core";
import { eigenvaluesAt, eigenvectorsFor, givens, nullVector } from "@krylov/processes/internal";
import { lsqrSteps, startLsqr } from "../lsqr.js";
import type { LsqrState } from "../lsqr.js";
import { StoredSteps } from "./stored-steps.js";

/** The options that {@link irlsqr} and {@link alsqr} share. */
export interface HarmonicOptions {
  /** m: the size of the bases, at which they are restarted. */
  restart: number;
  /** `"full"` keeps U orthogonal too, which a condition number beyond about 1e8 needs. */
  reorthogonalization: "one-sided" | "full";
}

export const restartOption: OptionSpec = {
  type: "integer",
  min: 2,
  max: Infinity,
  default: 100,
  summary: "The size of the bases, at which they are restarted; Infinity for no restarts",
};

export const sidesOption: OptionSpec = {
  type: "choice",
  choices: ["one-sided", "full"],
  default: "one-sided",
  summary: "Whether V alone is kept orthogonal, or U too",
};

/** Singular vectors whose values are further apart than this share of ‖B‖ come out orthogonal by themselves. */
const CLUSTER = 0.01;

/** The smallest singular triplets of B, whose squares are the harmonic Ritz values of AAᴴ. */
export interface HarmonicRitz {
  readonly values: Float64Array;
  /** Each holds u and v, interleaved. */
  readonly vectors: readonly Float64Array[];
  /** The null vector of Bᵀ, at the places of u. The residual is a multiple of U·z. */
  readonly z: Float64Array;
}

/** LSQR on a stored bidiagonalization that can be cut back to its smallest singular triplets. */
export class HarmonicCycles {
  readonly steps: StoredSteps;
  readonly state: LsqrState;
  private readonly context: MethodContext;
  private readonly size: number;

  constructor(context: MethodContext, { restart, reorthogonalization }: HarmonicOptions) {
    this.context = context;
    this.size = restart;
    this.steps = new StoredSteps(context, { reorthogonalization });
    this.state = startLsqr(context.space, this.steps);
  }

  /** Takes steps until the bases are full. */
  extend(): Iteration {
    return lsqrSteps(this.context, this.steps, this.state, this.size - this.steps.size);
  }

  /** The singular values of B with these places, the smallest being 0. */
  singularValues(from: number, to: number): Float64Array {
    const ranks = Array.from({ length: to - from }, (_, i) => this.steps.size + 1 + from + i);
    return eigenvaluesAt(this.steps.process, ranks);
  }

  triplets(values: Float64Array): HarmonicRitz {
    const { process } = this.steps;
    const z = nullVector(process);
    return { values, vectors: eigenvectorsFor(process, values, CLUSTER, [z]), z };
  }

  /** Keeps these triplets and the residual, and puts LSQR's state where it would be on the shorter B. */
  restart({ vectors, z }: HarmonicRitz): void {
    const { steps, state, context } = this;
    const before = this.replay().z;
    const kept = steps.process.restart([...vectors, z]).filter((_, i) => i % 2 === 0);
    steps.resume();
    const after = this.replay();
    // Both null vectors stand for the direction of the residual, up to its sign.
    let cosine = 0;
    kept.forEach((column, j) =>
      before.forEach((entry, i) => (cosine += after.z[j] * column[2 * i] * entry)),
    );
    if (cosine < 0) state.phiBar *= -1;
    state.rhoBar = after.rhoBar;
    context.space.zero(state.w);
    // w = V·(its coefficients)
    context.space.accumulate(state.w, 1, steps.process.bases[1], after.w, 1);
  }

  /** LSQR's rotations on B: its ρ̄, its w in terms of V, and the direction of its residual in terms of U. */
  private replay(): { rhoBar: number; w: number[]; z: number[] } {
    const { coupling } = this.steps.process;
    let [rhoBar, w, z] = [coupling[0], [1], [1]];
    for (let j = 1; j < coupling.length; j += 2) {
      const [beta, alpha] = [coupling[j], coupling[j + 1]];
      const { c, s, r: rho } = givens(rhoBar, beta);
      const turn = rho > 0 ? (-s * alpha) / rho : 0;
      w = [...w.map((entry) => turn * entry), 1];
      z = [...z.map((entry) => s * entry), -c];
      rhoBar = -c * alpha;
    }
    return { rhoBar, w, z };
  }
}
