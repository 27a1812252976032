import { KrylovError } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { findEntry, shiftEntries } from "@krylov/core/internal";
import { select } from "./parts.js";

/**
 * A five-point matrix as H + V, its parts along x and along y, each with half of the zero-order term.
 *
 * A boundary point's diagonal also holds its couplings to the boundary. They are told from the
 * zero-order term by taking that from the nearest interior point.
 */
export function splitDirections(A: CsrData, [nx, ny]: readonly number[]): [CsrData, CsrData] {
  const alongX = (i: number, j: number): boolean =>
    Math.abs(i - j) <= 1 && Math.floor(i / nx) === Math.floor(j / nx);
  const alongY = (i: number, j: number): boolean => i === j || Math.abs(i - j) === nx;
  const excess = new Float64Array(A.rows);
  for (let row = 0, k = 0; row < A.rows; row++) {
    for (; k < A.rowPointers[row + 1]; k++) {
      const column = A.columnIndices[k];
      excess[row] += A.values[k];
      if (A.values[k] === 0 || alongX(row, column) || alongY(row, column)) continue;
      const message = `adi needs a five-point matrix, but A[${row}][${column}] couples points that are not neighbours on a ${nx}×${ny} grid.`;
      throw new KrylovError("unsupported", message, { argument: "A", row, column });
    }
  }

  // The shift only makes both parts store their whole diagonal, which is then written anew.
  const parts = [alongX, alongY].map((along) => shiftEntries(select(A, along), 1));
  const inner = (position: number, n: number): number => Math.max(1, Math.min(n - 2, position));
  for (let p = 0; p < A.rows; p++) {
    const [x, y] = [p % nx, Math.floor(p / nx)];
    const places = parts.map((part) => findEntry(part, p, p));
    const couplings = parts.map(({ rowPointers, values }, axis) => {
      let sum = 0;
      for (let k = rowPointers[p]; k < rowPointers[p + 1]; k++) {
        if (k !== places[axis]) sum -= values[k];
      }
      return sum;
    });
    const onEdge = [x === 0 || x === nx - 1, y === 0 || y === ny - 1];
    const pulls = couplings.map((sum, axis) => (onEdge[axis] ? Math.abs(sum) : 0));
    const zeroOrder = nx > 2 && ny > 2 ? excess[inner(x, nx) + nx * inner(y, ny)] : 0;
    parts.forEach(({ values }, axis) => {
      const share = pulls[0] + pulls[1] > 0 ? pulls[axis] / (pulls[0] + pulls[1]) : 0.5;
      values[places[axis]] = couplings[axis] + zeroOrder / 2 + share * (excess[p] - zeroOrder);
    });
  }
  return [parts[0], parts[1]];
}
