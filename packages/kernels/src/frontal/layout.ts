// Where the entries of a front lie. Positions count real numbers, of which an entry takes `width`.
//
// A front of order m with p fully summed variables keeps its first p columns, from the diagonal down,
// one after the other: its panel. The rest of its lower triangle is its block. A nonsymmetric front
// has a second side, which holds the upper triangle, transposed, in the same way.
import type { int } from "../portable/types.js";

/** A block up to this order is stored as a square with room for whole tiles. */
const ROOMY_ORDER = 96;

/** Where row 0 of column j of a panel would be. */
export function columnAt(m: int, j: int, width: int): int {
  return width * (j * m - ((j * (j + 1)) >> 1));
}

export function panelLength(m: int, p: int, width: int): int {
  return columnAt(m, p, width) + width * p;
}

export function isRoomy(order: int): boolean {
  return order <= ROOMY_ORDER;
}

export function blockStride(order: int, width: int): int {
  return isRoomy(order) ? (width * order + 7) & -8 : width * order;
}

/** Where row 0 of column j of a block is, or would be. */
export function blockColumnAt(order: int, j: int, width: int): int {
  return isRoomy(order) ? j * blockStride(order, width) : columnAt(order, j, width);
}

/** It may exceed the integers, since the analysis uses it to refuse what will not fit. */
export function blockLength(order: int, width: int): number {
  if (isRoomy(order)) return blockStride(order, width) * ((order + 3) & -4);
  return 0.5 * order * (order + 1) * width;
}
