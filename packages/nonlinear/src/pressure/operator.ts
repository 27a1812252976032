import { KrylovError, resolveOptions } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { cellsOf, gridOptions, sample, stridesOf } from "./grid.js";
import type { Cells, GridValues, PressureGrid } from "./grid.js";

function checkDensity(density: ArrayLike<number>, cells: Cells): void {
  for (let index = 0; index < cells.size; index++) {
    const value = density[index];
    if (value > 0 && Number.isFinite(value)) continue;
    const cell = stridesOf(cells).map(
      (stride, axis) => Math.floor(index / stride) % cells.counts[axis],
    );
    const message = `The density must be positive and finite, but in cell (${cell.join(", ")}), at index ${index}, it is ${value}.`;
    const code =
      typeof value === "number" && !Number.isFinite(value) ? "non-finite" : "invalid-argument";
    throw new KrylovError(code, message, { argument: "density", index });
  }
}

/**
 * The matrix of ∇·(∇P/ρ) on cell centres, with no flow through the boundary. A face takes the mean of
 * its two densities. The matrix is symmetric and negative semidefinite, and constants are its null space.
 *
 * @example
 * const A = pressureOperator((x, y) => 1 + y, { grid: [64, 32] });
 */
export function pressureOperator(density: GridValues, options: PressureGrid): CsrMatrix {
  const cells = cellsOf(resolveOptions("pressureOperator", gridOptions, options));
  const rho = sample(density, "density", cells);
  checkDensity(rho, cells);
  const { counts, spacing, size } = cells;
  const strides = stridesOf(cells);
  const entries = counts.reduce((sum, count) => sum + 2 * (size - size / count), size);
  const rowPointers = new Int32Array(size + 1);
  const columnIndices = new Int32Array(entries);
  const values = new Float64Array(entries);
  let count = 0;
  /** Stores the face of a cell on one side, if it has a neighbour there, and returns its weight. */
  const face = (cell: number, axis: number, sign: number): number => {
    const position = (Math.floor(cell / strides[axis]) % counts[axis]) + sign;
    if (position < 0 || position === counts[axis]) return 0;
    const neighbour = cell + sign * strides[axis];
    columnIndices[count] = neighbour;
    return (values[count++] = 2 / ((rho[cell] + rho[neighbour]) * spacing[axis] * spacing[axis]));
  };
  for (let cell = 0; cell < size; cell++) {
    let sum = 0;
    for (let axis = counts.length - 1; axis >= 0; axis--) sum += face(cell, axis, -1);
    const diagonal = count++;
    for (let axis = 0; axis < counts.length; axis++) sum += face(cell, axis, 1);
    columnIndices[diagonal] = cell;
    values[diagonal] = 0 - sum;
    rowPointers[cell + 1] = count;
  }
  return CsrMatrix.adopt({
    rows: size,
    cols: size,
    field: "real",
    rowPointers,
    columnIndices,
    values,
  });
}
