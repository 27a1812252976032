// Matrices for the tests of preconditioners and of the automatic choice, by name.
import {
  convectionDiffusion,
  CsrMatrix,
  poisson2d,
  poisson3d,
} from "../../../krylov/dist/index.js";
import { truss } from "../../../../test/support/truss.mjs";

/** The matrix of the triplets [i, j, ...value] that `change` makes of each entry of A. */
function mapEntries(A, change, n = A.rows, field = "real") {
  const [i, j, v] = [[], [], []];
  for (let row = 0; row < A.rows; row++) {
    for (let k = A.rowPointers[row]; k < A.rowPointers[row + 1]; k++) {
      for (const [p, q, ...value] of change(row, A.columnIndices[k], A.values[k])) {
        i.push(p);
        j.push(q);
        v.push(...value);
      }
    }
  }
  return CsrMatrix.fromTriplets(n, n, i, j, v, field);
}

const grid = (n) => poisson2d(n, { weights: "random" });
/** A grid whose rows sum to zero, so that the constants are its null space. */
const floating = (n) =>
  mapEntries(grid(n), (i, j, v) =>
    i === j
      ? []
      : [
          [i, j, v],
          [i, i, -v],
        ],
  );
export const unit = (i) => 10 ** (6 * Math.sin(i * i));

export const problems = {
  plane: () => grid(150),
  solid: () => poisson3d(24),
  small: () => grid(12),
  floating: () => floating(70),
  smallFloating: () => floating(12),
  // Most neighbours of a node are on other ranks.
  shuffled: () => mapEntries(grid(70), (i, j, v) => [[(i * 1877) % 4900, (j * 1877) % 4900, v]]),
  complex: () =>
    mapEntries(
      grid(50),
      (i, j, v) => [[i, j, v * Math.cos((i - j) / 200), v * Math.sin((i - j) / 200)]],
      2500,
      "complex",
    ),
  // Two coupled unknowns at each node.
  pairs: () =>
    mapEntries(
      grid(50),
      (i, j, v) => [0, 1, 2, 3].map((c) => [2 * i + (c >> 1), 2 * j + (c & 1), c % 3 ? v / 2 : v]),
      5000,
    ),
  negative: () => mapEntries(grid(150), (i, j, v) => [[i, j, -v]]),
  indefinite: () => mapEntries(poisson2d(40), (i, j, v) => [[i, j, i === j ? v - 0.3 : v]]),
  softLayer: () => CsrMatrix.fromTriplets(...truss(10, 1e-9)),
  convection: () => convectionDiffusion(60),
  // Each equation has its own units, from 1e-6 to 1e6.
  rowUnits: () => mapEntries(grid(40), (i, j, v) => [[i, j, unit(i) * v]]),
  // The same for each unknown.
  columnUnits: () => mapEntries(grid(40), (i, j, v) => [[i, j, v * unit(j)]]),
  // The diagonal is zero, and so is each rank's block.
  reversed: () => mapEntries(grid(20), (i, j, v) => [[399 - i, j, v]]),
};
