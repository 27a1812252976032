import { resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import type { CsrMatrix } from "@krylov/sparse";
import { axes, stencil } from "../shared/stencil.js";

/** Options of {@link saadProblem1}. */
export interface SaadProblem1Options {
  gamma: number;
  beta: number;
}

/** Options of {@link saadProblem2}. */
export interface SaadProblem2Options {
  gamma: number;
}

export const saadProblem1Options: OptionSpecs<SaadProblem1Options> = {
  gamma: { type: "number", default: 10, summary: "The strength of the flow" },
  beta: { type: "number", default: -100, summary: "The factor of u" },
};

export const saadProblem2Options: OptionSpecs<SaadProblem2Options> = {
  gamma: { type: "number", default: 1000, summary: "The strength of the flow" },
};

/**
 * Centred differences on the unit square, times h². `flow` gives the velocity that multiplies the
 * neighbour `step` away from (x, y) along an axis; the diagonal is 4 + `reaction`·h².
 */
function centred(
  n: number,
  reaction: number,
  flow: (x: number, y: number, axis: number, step: number) => number,
): CsrMatrix {
  const grid = axes(n, 2);
  const h = 1 / (n + 1);
  const coupling = (point: number, axis: number, side: number): number => {
    const [x, y] = [(point % n) + 1, Math.floor(point / n) + 1];
    return 1 - (side * h * flow(x * h, y * h, axis, side * h)) / 2;
  };
  return stencil(grid, coupling, { diagonal: () => 4 + reaction * h * h });
}

/** Saad's −Δu + γ(x·u_x + y·u_y) + βu with n points a side: nonsymmetric, and indefinite for β ≪ 0. */
export function saadProblem1(n: number, options?: Partial<SaadProblem1Options>): CsrMatrix {
  const { gamma, beta } = resolveOptions("saadProblem1", saadProblem1Options, options);
  return centred(n, beta, (x, y, axis) => gamma * (axis === 0 ? x : y));
}

/** Saad's −Δu + γ((e^(xy)·u)_x + (e^(−xy)·u)_y) with n points a side. */
export function saadProblem2(n: number, options?: Partial<SaadProblem2Options>): CsrMatrix {
  const { gamma } = resolveOptions("saadProblem2", saadProblem2Options, options);
  return centred(
    n,
    0,
    (x, y, axis, step) => gamma * Math.exp(axis === 0 ? (x + step) * y : -x * (y + step)),
  );
}
