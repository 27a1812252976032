import { MatrixBuilder } from "@krylov/sparse";
import type { CsrMatrix } from "@krylov/sparse";
import type { EllipticSystem } from "./elliptic-system.js";
import { checkSize } from "./size.js";

/** The graph Laplacian of a cell's four edges, for the corners (0,0), (1,0), (0,1), (1,1). */
const EDGES = [2, -1, -1, 0, -1, 2, 0, -1, -1, 0, 2, -1, 0, -1, -1, 2];

/**
 * The minimal surface of Concus, Golub and O'Leary (1978), on n×n cells of the unit square. It is
 * sin(πx/2) at y = 0, zero at x = 0 and y = 1, and free at x = 1. f is twice its area.
 *
 * @example
 * const problem = minimalSurfaceProblem(32);
 * const { x } = nonlinearGcg(problem, problem.x0, { preconditioner: incompleteCholesky });
 */
export function minimalSurfaceProblem(n: number = 16): EllipticSystem {
  checkSize(n, 2);
  const size = n * (n - 1);
  const twiceCell = 2 / (n * n);
  const bottom = new Float64Array(n + 1).map((_, i) => Math.sin((Math.PI * i) / (2 * n)));

  /** Sums the cells that touch the unknowns from `start` to `end`, and returns their share of f. */
  function assemble(
    u: Float64Array,
    start: number,
    end: number,
    gradient: Float64Array,
    builder?: MatrixBuilder,
  ): number {
    const places = new Int32Array(4);
    const [c, w, local] = [4, 4, 16].map((length) => new Float64Array(length));
    let value = 0;
    gradient.fill(0);
    for (let row = Math.floor(start / n); row <= Math.ceil(end / n); row++) {
      for (let column = 0; column < n; column++) {
        for (let a = 0; a < 4; a++) {
          const i = column + (a & 1);
          const j = row + (a >> 1);
          const k = i > 0 && j > 0 && j < n ? i - 1 + (j - 1) * n : -1;
          c[a] = k >= 0 ? u[k] : j === 0 ? bottom[i] : 0;
          places[a] = k >= start && k < end ? k - start : -1;
        }
        for (let a = 0; a < 4; a++) w[a] = c[a] - c[a ^ 1] + (c[a] - c[a ^ 2]);
        const squares =
          (c[0] - c[1]) ** 2 + (c[0] - c[2]) ** 2 + (c[3] - c[1]) ** 2 + (c[3] - c[2]) ** 2;
        const gamma = 1 / Math.sqrt(1 + squares / twiceCell);
        value += twiceCell / gamma;
        for (let a = 0; a < 4; a++) if (places[a] >= 0) gradient[places[a]] += gamma * w[a];
        if (!builder) continue;
        for (let k = 0; k < 16; k++)
          local[k] = gamma * (EDGES[k] - (gamma * w[k >> 2] * (gamma * w[k & 3])) / twiceCell);
        builder.addElement(places, local);
      }
    }
    return value;
  }

  function block(u: Float64Array, start: number, end: number, gradient: Float64Array): CsrMatrix {
    const builder = new MatrixBuilder(end - start);
    assemble(u, start, end, gradient, builder);
    return builder.build();
  }

  return {
    evaluate: (u, gradient) => assemble(u, 0, size, gradient),
    jacobian: (u) => block(u, 0, size, new Float64Array(size)),
    block,
    blockSize: n,
    x0: new Float64Array(size),
    laplacian: {
      grid: [n, n - 1],
      weights: [2, 2],
      helmholtz: 0,
      boundary: [["dirichlet", "neumann-node"], "dirichlet"],
    },
  };
}
