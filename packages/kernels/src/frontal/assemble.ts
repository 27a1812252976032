// Builds a front from the entries of A and from what its children pass on. Its variables are those
// that the children could not eliminate, then its own, then its border. Each child's come in the same
// order there, so a lower triangle is added to a lower triangle.
import { least, most, whole } from "../portable/types.js";
import type { Doubles, int } from "../portable/types.js";
import { addMapped, clear } from "./columns.js";
import { blockColumnAt, blockLength, columnAt, panelLength } from "./layout.js";
import { SHIFT } from "./state.js";
import type { Elimination, FrontalFactors } from "./state.js";

/** Where one side of the panel of front s starts. */
export function panelOf(f: FrontalFactors, s: int, side: int): int {
  return f.panelAt[s] + side * panelLength(f.sizes[s], f.summed[s], f.width);
}

/** Where one side of the block of front s starts. */
export function blockOf(f: Elimination, s: int, side: int): int {
  return f.sides * f.blockAt[s] + side * whole(blockLength(f.sizes[s] - f.summed[s], f.width));
}

/** Lists the variables of the next front and gives it its place. Returns false if it has no room. */
export function openFront(f: Elimination): boolean {
  const s = f.front;
  const first = f.starts[s];
  const own = f.starts[s + 1] - first;
  let delayed = 0;
  for (let c = f.children[s]; c >= 0; c = f.siblings[c]) delayed += f.summed[c] - f.pivots[c];
  const p = delayed + own;
  const m = p + f.borderAt[s + 1] - f.borderAt[s];
  f.m = m;
  f.p = p;
  if (m > f.frontRoom || f.labelTop + f.sides * m > f.labelRoom) return false;
  if (f.sides * panelLength(m, p, f.width) > f.panelRoom - f.panelTop) return false;

  const at = f.labelTop;
  f.sizes[s] = m;
  f.summed[s] = p;
  f.labelAt[s] = at;
  f.panelAt[s] = f.panelTop;
  f.labelTop += f.sides * m;
  f.panelTop += f.sides * panelLength(m, p, f.width);
  f.k = 0;
  f.candidate = 0;
  f.failures = 0;

  const labels = f.labels;
  const places = f.places;
  const maps = f.maps;
  const borders = f.borders;
  const columnsAt = at + (f.sides - 1) * m;
  for (let i = delayed, offset = f.borderAt[s] - p; i < m; i++) {
    const v = i < p ? first + i - delayed : borders[offset + i];
    labels[at + i] = v;
    labels[columnsAt + i] = v;
    places[v] = i;
  }
  for (let c = f.children[s], next = 0, mapped = 0; c >= 0; c = f.siblings[c]) {
    const from = f.labelAt[c];
    for (let i = f.pivots[c]; i < f.summed[c]; i++, next++) {
      labels[at + next] = labels[from + i];
      labels[columnsAt + next] = labels[from + (f.sides - 1) * f.sizes[c] + i];
      maps[mapped++] = next;
    }
    for (let i = from + f.summed[c], end = from + f.sizes[c]; i < end; i++) {
      maps[mapped++] = places[labels[i]];
    }
  }
  return true;
}

/** Starts some columns of the panel as those of R·(A − shift·I)·C. */
function assembleEntries(f: Elimination, from: int, to: int): void {
  const s = f.front;
  const m = f.m;
  const width = f.width;
  const panels = f.panels;
  const lower = panelOf(f, s, 0);
  const upper = panelOf(f, s, f.sides - 1);
  clear(panels, lower + panelLength(m, from, width), lower + panelLength(m, to, width));
  if (f.sides === 2) {
    clear(panels, upper + panelLength(m, from, width), upper + panelLength(m, to, width));
  }
  const matrix = f.matrix;
  const places = f.places;
  const edgeEnds = f.edgeEnds;
  const sources = f.sources;
  const rowScales = f.rowScales;
  const columnScales = f.columnScales;
  const symmetric = f.sides === 1;
  const offset = f.starts[s + 1] - f.p;
  for (let j = most(from, f.starts[s] - offset); j < to; j++) {
    const v = offset + j;
    const column = columnAt(m, j, width);
    const rowScale = rowScales[v];
    const columnScale = columnScales[v];
    let diagonal = 0.0;
    for (let e = f.edgeAt[f.steps[v]], end = f.edgeAt[f.steps[v] + 1]; e < end; e++) {
      const other = edgeEnds[e];
      const source = sources[e];
      const k = width * (source ^ (source >> 31));
      const inColumn = symmetric || source >= 0;
      const at = (inColumn ? lower : upper) + column + width * places[other];
      const near = inColumn ? columnScale : rowScale;
      const far = inColumn ? rowScales[other] : columnScales[other];
      if (other === v) diagonal = matrix[k];
      panels[at] = matrix[k] * near * far;
      if (width === 2) panels[at + 1] = (source < 0 ? f.mirror : 1) * matrix[k + 1] * near * far;
    }
    panels[lower + column + width * j] = (diagonal - f.numbers[SHIFT]) * rowScale * columnScale;
  }
}

/** Adds what the children pass on to some columns, which lie all in the panel or all in the block. */
function assembleChildren(f: Elimination, from: int, to: int, side: int): void {
  const s = f.front;
  const m = f.m;
  const p = f.p;
  const width = f.width;
  const maps = f.maps;
  const inPanel = from < p;
  const target = inPanel ? f.panels : f.blocks;
  const start = inPanel ? panelOf(f, s, side) : blockOf(f, s, side) - width * p;
  for (let c = f.children[s], mapped = 0; c >= 0; c = f.siblings[c]) {
    const size = f.sizes[c];
    const summed = f.summed[c];
    const block = blockOf(f, c, side);
    // Row i of the child goes to row maps[shift + i].
    const shift = mapped - f.pivots[c];
    mapped = shift + size;
    for (let j = f.pivots[c]; j < size && maps[shift + j] < to; j++) {
      const place = maps[shift + j];
      if (place < from) continue;
      const at = inPanel ? columnAt(m, place, width) : blockColumnAt(m - p, place - p, width);
      const source = j < summed ? f.panels : f.blocks;
      const diagonal =
        j < summed
          ? panelOf(f, c, side) + panelLength(size, j, width)
          : block + blockColumnAt(size - summed, j - summed, width) + width * (j - summed);
      addMapped(target, start + at, maps, shift + j, size - j, source, diagonal, width);
    }
  }
}

/** Assembles the columns offset + from … offset + to. Those of the block must have had their update. */
export function assemble(from: int, to: int, _sums: Doubles, f: Elimination, offset: int): void {
  if (offset + from < f.p) assembleEntries(f, offset + from, least(offset + to, f.p));
  for (let side = 0; side < f.sides; side++) assembleChildren(f, offset + from, offset + to, side);
}
