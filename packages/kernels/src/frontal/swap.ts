// Interchanges among the fully summed variables of the front in hand, a ≤ b.
import type { Doubles, int } from "../portable/types.js";
import { panelOf } from "./assemble.js";
import { columnAt } from "./layout.js";
import type { Elimination } from "./state.js";

/** Where entry (i, j) is. With one side, an entry above the diagonal is found as its mirror. */
export function entryAt(f: Elimination, i: int, j: int): int {
  if (i >= j) return f.panelAt[f.front] + columnAt(f.m, j, f.width) + f.width * i;
  return panelOf(f, f.front, f.sides - 1) + columnAt(f.m, i, f.width) + f.width * j;
}

function swapEntries(f: Elimination, a: int, b: int, sign: int): void {
  const panels = f.panels;
  const re = panels[a];
  panels[a] = panels[b];
  panels[b] = re;
  if (f.width === 1) return;
  const im = panels[a + 1];
  panels[a + 1] = sign * panels[b + 1];
  panels[b + 1] = sign * im;
}

function swapLabels(f: Elimination, side: int, a: int, b: int): void {
  const at = f.labelAt[f.front] + side * f.m;
  const label = f.labels[at + a];
  f.labels[at + a] = f.labels[at + b];
  f.labels[at + b] = label;
}

/** Swaps two entries of a column on trial. */
export function swapTrial(y: Doubles, a: int, b: int, width: int): void {
  for (let part = 0; part < width; part++) {
    const value = y[width * a + part];
    y[width * a + part] = y[width * b + part];
    y[width * b + part] = value;
  }
}

export function swapRows(f: Elimination, a: int, b: int): void {
  swapLabels(f, 0, a, b);
  for (let j = 0; j < f.m; j++) swapEntries(f, entryAt(f, a, j), entryAt(f, b, j), 1);
}

export function swapColumns(f: Elimination, a: int, b: int): void {
  swapLabels(f, 1, a, b);
  for (let i = 0; i < f.m; i++) swapEntries(f, entryAt(f, i, a), entryAt(f, i, b), 1);
}

/** Swaps rows and columns of a front with one side, and the entries of both columns on trial. */
export function swapSymmetric(f: Elimination, a: int, b: int): void {
  if (a === b) return;
  swapLabels(f, 0, a, b);
  swapTrial(f.y, a, b, f.width);
  swapTrial(f.z, a, b, f.width);
  swapEntries(f, entryAt(f, a, a), entryAt(f, b, b), 1);
  for (let j = 0; j < f.m; j++) {
    if (j === a) continue;
    // An entry between a and b crosses the diagonal, and (b, a) only does that.
    const other = j === b ? entryAt(f, b, a) : entryAt(f, b, j);
    swapEntries(f, entryAt(f, a, j), other, j > a && j <= b ? f.mirror : 1);
  }
}
