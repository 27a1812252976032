// x = C·U⁻¹·D⁻¹·L⁻¹·R·b, front by front. Each unknown has `lanes` numbers: 1 if it is real, 2 if it is
// complex, and 8 for as many real right-hand sides. Side 1 solves with Aᵀ, where L and Uᵀ change roles.
import type { Doubles, int } from "../portable/types.js";
import { panelOf } from "./assemble.js";
import { backwardPanel, forwardPanel, gather, scatter } from "./columns.js";
import type { FrontalFactors } from "./state.js";

/** One lane of x ← R·b, in the order of the variables. An imaginary part is multiplied by `sign`. */
export function scaleIn(
  f: FrontalFactors,
  side: int,
  b: Doubles,
  x: Doubles,
  lanes: int,
  lane: int,
  sign: number,
): void {
  const order = side === 0 ? f.rowOrder : f.columnOrder;
  const scales = side === 0 ? f.rowScales : f.columnScales;
  for (let v = 0, n = f.n, width = f.width; v < n; v++) {
    x[lanes * v + lane] = scales[v] * b[width * order[v]];
    if (width === 2) x[2 * v + 1] = sign * scales[v] * b[2 * order[v] + 1];
  }
}

/** result ← C·x for one lane, in the order of A. */
export function scaleOut(
  f: FrontalFactors,
  side: int,
  result: Doubles,
  x: Doubles,
  lanes: int,
  lane: int,
  sign: number,
): void {
  const order = side === 0 ? f.columnOrder : f.rowOrder;
  const scales = side === 0 ? f.columnScales : f.rowScales;
  for (let v = 0, n = f.n, width = f.width; v < n; v++) {
    result[width * order[v]] = scales[v] * x[lanes * v + lane];
    if (width === 2) result[2 * order[v] + 1] = sign * f.mirror * scales[v] * x[2 * v + 1];
  }
}

/** y ← D⁻¹·t for the pivots of one front. If U = Lᴴ, it is conjugated for a solve with Lᵀ. */
function divide(
  f: FrontalFactors,
  count: int,
  pivots: int,
  t: Doubles,
  y: Doubles,
  lanes: int,
): void {
  const d = f.inverses;
  const partners = f.partners;
  for (let i = 0, k = count; i < pivots; i++, k++) {
    const own = lanes * i;
    const beside = lanes * (i + partners[k]);
    if (lanes === 1) y[k] = d[2 * k] * t[own] + d[2 * k + 1] * t[beside];
    else if (lanes === 2) {
      const re = d[4 * k] * t[own] - d[4 * k + 1] * t[own + 1];
      const im = d[4 * k] * t[own + 1] + d[4 * k + 1] * t[own];
      y[2 * k] = re + d[4 * k + 2] * t[beside] - d[4 * k + 3] * t[beside + 1];
      y[2 * k + 1] = f.mirror * (im + d[4 * k + 2] * t[beside + 1] + d[4 * k + 3] * t[beside]);
    } else {
      for (let lane = 0; lane < lanes; lane++) {
        y[lanes * k + lane] = d[2 * k] * t[own + lane] + d[2 * k + 1] * t[beside + lane];
      }
    }
  }
}

/** y ← D⁻¹·L⁻¹·x for some fronts, which follow `count` pivots. Returns the count after them. */
export function forward(
  from: int,
  to: int,
  count: int,
  f: FrontalFactors,
  side: int,
  x: Doubles,
  y: Doubles,
  t: Doubles,
  lanes: int,
): int {
  for (let s = from; s < to; s++) {
    const m = f.sizes[s];
    const pivots = f.pivots[s];
    const at = f.labelAt[s] + side * m;
    gather(t, 0, m, x, f.labels, at, lanes);
    forwardPanel(t, f.panels, panelOf(f, s, side), m, pivots, lanes);
    scatter(t, pivots, m, x, f.labels, at, lanes);
    divide(f, count, pivots, t, y, lanes);
    count += pivots;
  }
  return count;
}

/** x ← U⁻¹·y for some fronts, from the last, which ends at `count` pivots. Returns the count before them. */
export function backward(
  from: int,
  to: int,
  count: int,
  f: FrontalFactors,
  side: int,
  x: Doubles,
  y: Doubles,
  t: Doubles,
  lanes: int,
): int {
  const other = f.sides - 1 - side;
  for (let s = to - 1; s >= from; s--) {
    const m = f.sizes[s];
    const pivots = f.pivots[s];
    const at = f.labelAt[s] + other * m;
    count -= pivots;
    for (let i = 0; i < lanes * pivots; i++) t[i] = y[lanes * count + i];
    gather(t, pivots, m, x, f.labels, at, lanes);
    backwardPanel(t, f.panels, panelOf(f, s, other), m, pivots, lanes);
    scatter(t, 0, pivots, x, f.labels, at, lanes);
  }
  return count;
}
