import { KrylovError, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { checkVector, shiftEntries } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { axes } from "../shared/stencil.js";
import type { GridSize } from "../shared/stencil.js";
import { assemble, checkOrder } from "../shared/assemble.js";

/**
 * The n×n matrix with constant diagonals, listed from the lowest to the highest around the main one.
 *
 * @example
 * bandedToeplitz(1000, [-1, -1, 4, -1, -1]);
 */
export function bandedToeplitz(n: number, diagonals: ArrayLike<number>): CsrMatrix {
  checkOrder(n);
  checkVector(diagonals, "diagonals", diagonals?.length);
  const half = (diagonals.length - 1) / 2;
  if (!Number.isInteger(half)) {
    const message = "diagonals must have an odd length, with the main diagonal in the middle.";
    throw new KrylovError("invalid-argument", message, { argument: "diagonals" });
  }
  return assemble(n, (i, put) => {
    for (let j = Math.max(0, i - half); j <= Math.min(n - 1, i + half); j++)
      put(j, diagonals[j - i + half]);
  });
}

/** tridiag(−1, 2, −1)²: a simply supported beam, without the factor 1/h⁴. */
export function biharmonic1d(n: number): CsrMatrix {
  const A = bandedToeplitz(n, [1, -4, 6, -4, 1]);
  A.values[0] -= 1;
  A.values[A.nnz - 1] -= 1;
  return A;
}

/** Options of {@link shiftedBiharmonic1d}. */
export interface ShiftedBiharmonicOptions {
  shift: number;
  /** Keep 6 in the corners, as Marcia does, where the true square has 5. */
  toeplitz: boolean;
}

export const shiftedBiharmonicOptions: OptionSpecs<ShiftedBiharmonicOptions> = {
  shift: {
    type: "number",
    default: /* @__PURE__ */ Math.sqrt(3),
    summary: "Subtracted from the diagonal",
  },
  toeplitz: {
    type: "boolean",
    default: false,
    summary: "Keep the diagonal constant in the corners",
  },
};

/** tridiag(−1, 2, −1)² − √3·I, the indefinite test matrix of Paige and Saunders. */
export function shiftedBiharmonic1d(
  n: number,
  options?: Partial<ShiftedBiharmonicOptions>,
): CsrMatrix {
  const { shift, toeplitz } = resolveOptions(
    "shiftedBiharmonic1d",
    shiftedBiharmonicOptions,
    options,
  );
  const A = toeplitz ? bandedToeplitz(n, [1, -4, 6, -4, 1]) : biharmonic1d(n);
  return CsrMatrix.adopt(shiftEntries(A, shift));
}

/** The thirteen-point matrix of a clamped plate, without the factor 1/h⁴. */
export function biharmonic2d(size: GridSize): CsrMatrix {
  const [nx, ny] = axes(size, 2);
  return assemble(nx * ny, (point, put) => {
    const [x, y] = [point % nx, Math.floor(point / nx)];
    const edges = [x === 0, x === nx - 1, y === 0, y === ny - 1].filter(Boolean).length;
    for (let dy = Math.max(-2, -y); dy <= Math.min(2, ny - 1 - y); dy++) {
      const reach = 2 - Math.abs(dy);
      for (let dx = Math.max(-reach, -x); dx <= Math.min(reach, nx - 1 - x); dx++) {
        const weight = dx !== 0 && dy !== 0 ? 2 : [20 + edges, -8, 1][Math.abs(dx + dy)];
        put(point + dy * nx + dx, weight);
      }
    }
  });
}
