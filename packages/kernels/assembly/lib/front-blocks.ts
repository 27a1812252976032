// Solves with a real panel for eight right-hand sides, whose values of one unknown lie side by side.
// Two columns are taken at a time, which fills the registers and reads the panel once.
import { columnAt } from "../../src/frontal/layout";
import { loadTwice, plus, SIZE } from "./front-numbers";

/** The bytes of an unknown. */
const ROW: usize = 64;

/** Copies one unknown of 2 or 8 lanes. */
export function copyUnknown(target: usize, source: usize, lanes: i32): void {
  v128.store(target, v128.load(source));
  if (lanes === 2) return;
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
  v128.store(target, v128.load(source, 48), 48);
}

function subtract(q: usize, term: v128): void {
  v128.store(q, f64x2.sub(v128.load(q), term));
}

function subtractUnknown(target: usize, factor: v128, source: usize): void {
  subtract(target, f64x2.mul(factor, v128.load(source)));
  subtract(target + 16, f64x2.mul(factor, v128.load(source, 16)));
  subtract(target + 32, f64x2.mul(factor, v128.load(source, 32)));
  subtract(target + 48, f64x2.mul(factor, v128.load(source, 48)));
}

export function forwardBlock(t: usize, panel: usize, m: i32, pivots: i32): void {
  const end = t + m * ROW;
  for (let j = 0; j < pivots; j += 2) {
    const x = t + j * ROW;
    let p = panel + (columnAt(m, j, 1) + j + 1) * SIZE;
    if (j + 1 === pivots) {
      for (let q = x + ROW; q < end; q += ROW, p += SIZE) subtractUnknown(q, loadTwice(p), x);
      return;
    }
    subtractUnknown(x + ROW, loadTwice(p), x);
    const next = usize(m - j - 1) * SIZE;
    const a0 = v128.load(x), a1 = v128.load(x, 16), a2 = v128.load(x, 32), a3 = v128.load(x, 48); // prettier-ignore
    const b0 = v128.load(x, 64), b1 = v128.load(x, 80), b2 = v128.load(x, 96), b3 = v128.load(x, 112); // prettier-ignore
    for (let q = x + 2 * ROW; q < end; q += ROW) {
      p += SIZE;
      const a = loadTwice(p);
      const b = loadTwice(p + next);
      v128.store(q, f64x2.sub(v128.load(q), plus(f64x2.mul(a, a0), b, b0)));
      v128.store(q, f64x2.sub(v128.load(q, 16), plus(f64x2.mul(a, a1), b, b1)), 16);
      v128.store(q, f64x2.sub(v128.load(q, 32), plus(f64x2.mul(a, a2), b, b2)), 32);
      v128.store(q, f64x2.sub(v128.load(q, 48), plus(f64x2.mul(a, a3), b, b3)), 48);
    }
  }
}

export function backwardBlock(t: usize, panel: usize, m: i32, pivots: i32): void {
  for (let j = (pivots - 1) & -2; j >= 0; j -= 2) {
    const both = j + 1 < pivots;
    const x = t + j * ROW;
    const column = panel + columnAt(m, j, 1) * SIZE;
    const next: usize = both ? (m - j - 1) * SIZE : 0;
    let a0 = f64x2.splat(0);
    let a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0; // prettier-ignore
    let p = column + (m - 1) * SIZE;
    for (let q = t + (m - 1) * ROW, top = both ? x + ROW : x; q > top; q -= ROW, p -= SIZE) {
      const a = loadTwice(p);
      const b = loadTwice(p + next);
      let value = v128.load(q);
      a0 = plus(a0, a, value);
      b0 = plus(b0, b, value);
      value = v128.load(q, 16);
      a1 = plus(a1, a, value);
      b1 = plus(b1, b, value);
      value = v128.load(q, 32);
      a2 = plus(a2, a, value);
      b2 = plus(b2, b, value);
      value = v128.load(q, 48);
      a3 = plus(a3, a, value);
      b3 = plus(b3, b, value);
    }
    subtract(x, a0);
    subtract(x + 16, a1);
    subtract(x + 32, a2);
    subtract(x + 48, a3);
    if (!both) continue;
    subtract(x + 64, b0);
    subtract(x + 80, b1);
    subtract(x + 96, b2);
    subtract(x + 112, b3);
    subtractUnknown(x, loadTwice(column + (j + 1) * SIZE), x + ROW);
  }
}
