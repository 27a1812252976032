// Subtracts L·D·U, for the pivots first…last, from the part of a front that starts at row and column
// `top`: the rest of its panel, or its block if `top` is p.
//
// A complex product is a real one of twice the depth: each column l of L is packed as l and i·l, and
// each entry of D·U as its real and imaginary parts (Van Zee, 2020).
import { least, whole } from "../portable/types.js";
import type { Doubles, int } from "../portable/types.js";
import { blockOf, panelOf } from "./assemble.js";
import { clear, FRESH, multiplyPacked, PACKED, packLeft, packRight, ROOMY } from "./columns.js";
import { blockLength, blockStride, columnAt, isRoomy, panelLength } from "./layout.js";
import type { Elimination } from "./state.js";

/** The most real columns in a packed operand. Two slivers of this depth fit the first-level cache. */
export const DEPTH = 248;
/** Rows are packed this many at a time, so that the slivers being written stay in the cache. */
const BAND = 64;

/** How many pivots to pack at a time, so that the passes are few and equal. */
export function pivotsPerPass(pivots: int, width: int): int {
  const passes = whole((width * pivots + DEPTH - 1) / DEPTH);
  return whole((pivots + passes - 1) / passes);
}

/** Packs row j of −D·U for some rows of the other side, whatever the field and the order of the pivot. */
function packWeights(f: Elimination, j: int, at: int, depth: int, start: int, rows: int): void {
  const width = f.width;
  const d = f.diagonal;
  const panels = f.panels;
  const right = f.right;
  const sign: number = f.mirror;
  let own = start + columnAt(f.m, j, width);
  let beside = start + columnAt(f.m, j + f.partners[f.eliminated + j], width);
  const aRe = -d[2 * width * j];
  const bRe = -d[2 * width * j + width];
  const aIm = width === 2 ? -d[4 * j + 1] : 0.0;
  const bIm = width === 2 ? -d[4 * j + 3] : 0.0;
  for (let i = 0; i < rows; i++, own += width, beside += width) {
    const target = at + (i & -4) * depth + (i & 3);
    const ownIm = width === 2 ? sign * panels[own + 1] : 0.0;
    const besideIm = width === 2 ? sign * panels[beside + 1] : 0.0;
    right[target] = aRe * panels[own] - aIm * ownIm + bRe * panels[beside] - bIm * besideIm;
    if (width === 2) {
      right[target + 4] = aRe * ownIm + aIm * panels[own] + bRe * besideIm + bIm * panels[beside];
    }
  }
}

/** Packs the rows top + from … top + to of both operands. `from` is a multiple of 8. */
export function packRows(
  from: int,
  to: int,
  _sums: Doubles,
  f: Elimination,
  side: int,
  first: int,
  last: int,
  top: int,
): void {
  const width = f.width;
  const depth = width * (last - first);
  for (let i = from; i < to; i += BAND) {
    const rows = least(BAND, to - i);
    const own = panelOf(f, f.front, side) + width * (top + i);
    const other = panelOf(f, f.front, f.sides - 1 - side) + width * (top + i);
    for (let j = first; j < last; j++) {
      const column = columnAt(f.m, j, width);
      const k = width * (j - first);
      packLeft(f.left, width * i * depth, k, depth, f.panels, own + column, width * rows, width);
      if (width === 1 && f.partners[f.eliminated + j] === 0) {
        packRight(
          f.right,
          i * depth + 4 * k,
          depth,
          f.panels,
          other + column,
          rows,
          -f.diagonal[2 * j],
        );
      } else packWeights(f, j, i * depth + 4 * k, depth, other, rows);
    }
  }
}

/** Updates the columns top + offset + from … top + offset + to from the packed operands. */
export function updateColumns(
  from: int,
  to: int,
  sums: Doubles,
  f: Elimination,
  offset: int,
  side: int,
  first: int,
  last: int,
  top: int,
): void {
  const width = f.width;
  const order = f.m - top;
  const inPanel = top < f.p;
  const start = inPanel
    ? panelOf(f, f.front, side) + panelLength(f.m, top, width)
    : blockOf(f, f.front, side);
  const layout = inPanel || !isRoomy(order) ? PACKED : ROOMY;
  multiplyPacked(
    offset + from,
    offset + to,
    width * order,
    width * (last - first),
    f.left,
    f.right,
    inPanel ? f.panels : f.blocks,
    start,
    inPanel ? width * order : blockStride(order, width),
    width,
    !inPanel && first === 0 ? layout | FRESH : layout,
    sums,
  );
}

/** The update of the block of a front that found no pivot. */
export function clearBlock(f: Elimination): void {
  const start = blockOf(f, f.front, 0);
  clear(f.blocks, start, start + f.sides * whole(blockLength(f.m - f.p, f.width)));
}
