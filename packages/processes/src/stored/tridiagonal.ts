import { createRandom } from "@krylov/core";
import { givens } from "@krylov/dense/internal";

/**
 * The leading `order` rows of a symmetric tridiagonal matrix. With period 2 its diagonal is zero, and
 * it is a bidiagonal matrix in Golub and Kahan's form: its eigenvalues are ±σ, and the even and odd
 * entries of an eigenvector are the two singular vectors.
 */
export interface Tridiagonal {
  readonly order: number;
  readonly period: 1 | 2;
  readonly diagonal: ArrayLike<number>;
  /** Entry i joins rows i and i + 1. */
  readonly coupling: ArrayLike<number>;
}

const EPS = Number.EPSILON;

/** Gershgorin's bound on ‖T‖. */
function radiusOf({ order, diagonal, coupling }: Tridiagonal): number {
  let radius = 0;
  for (let i = 0, above = 0; i < order; i++) {
    const below = i + 1 < order ? Math.abs(coupling[i]) : 0;
    radius = Math.max(radius, above + Math.abs(diagonal[i]) + below);
    above = below;
  }
  return radius;
}

/** The eigenvalues below each of four points. One chain of divisions would leave the processor idle. */
function countBelow(rows: Float64Array, points: Float64Array, counts: Int32Array): void {
  const x0 = points[0],
    x1 = points[1],
    x2 = points[2],
    x3 = points[3];
  let d0 = 1,
    d1 = 1,
    d2 = 1,
    d3 = 1;
  let n0 = 0,
    n1 = 0,
    n2 = 0,
    n3 = 0;
  for (let i = 0; i < rows.length; i += 2) {
    const a = rows[i];
    const square = rows[i + 1];
    d0 = a - x0 - square / d0;
    d1 = a - x1 - square / d1;
    d2 = a - x2 - square / d2;
    d3 = a - x3 - square / d3;
    n0 += +(d0 < 0);
    n1 += +(d1 < 0);
    n2 += +(d2 < 0);
    n3 += +(d3 < 0);
  }
  counts[0] = n0;
  counts[1] = n1;
  counts[2] = n2;
  counts[3] = n3;
}

/**
 * The eigenvalues with these ranks, counted from the smallest, by bisection. Each costs O(order).
 * Singular values come out to high relative accuracy.
 */
export function eigenvaluesAt(T: Tridiagonal, ranks: readonly number[]): Float64Array {
  const radius = radiusOf(T);
  const wanted = ranks.length;
  if (!(radius > 0)) return new Float64Array(wanted).fill(radius);
  const scale = 2 ** Math.ceil(Math.log2(radius) + 0.01);
  const rows = new Float64Array(2 * T.order);
  for (let i = 0; i < T.order; i++) {
    rows[2 * i] = T.diagonal[i] / scale + 0;
    // A zero would give 0/0 after a zero pivot.
    rows[2 * i + 1] = i === 0 ? 0 : Math.max((T.coupling[i - 1] / scale) ** 2, 1e-300);
  }
  const floor = T.period === 2 ? EPS * EPS : EPS / 16;
  const low = new Float64Array(wanted).fill(-1);
  const high = new Float64Array(wanted).fill(1);
  const points = new Float64Array(4);
  const counts = new Int32Array(4);
  const open = new Int32Array(4);
  for (;;) {
    let found = 0;
    for (let t = 0; t < wanted && found < 4; t++) {
      if (high[t] - low[t] <= EPS * Math.max(-low[t], high[t]) + floor) continue;
      if (found === 0 || low[t] !== low[open[found - 1]]) open[found++] = t;
    }
    if (found === 0) return low.map((end, t) => (scale * (end + high[t])) / 2);
    const cuts = found === 3 ? 1 : 4 / found;
    for (let lane = 0; lane < 4; lane++) {
      const t = open[lane % found];
      const part = Math.min(Math.floor(lane / found) + 1, cuts) / (cuts + 1);
      points[lane] = low[t] + part * (high[t] - low[t]);
    }
    countBelow(rows, points, counts);
    for (let lane = 0; lane < 4; lane++) narrow(low, high, ranks, points[lane], counts[lane]);
  }
}

function narrow(
  low: Float64Array,
  high: Float64Array,
  ranks: readonly number[],
  x: number,
  below: number,
): void {
  for (let t = 0; t < ranks.length; t++) {
    if (!(low[t] < x && x < high[t])) continue;
    if (below > ranks[t]) high[t] = x;
    else low[t] = x;
  }
}

/** Solves with (T − shift·I)/radius by Gaussian elimination with row exchanges. */
class ShiftedSolver {
  private readonly T: Tridiagonal;
  private readonly unit: number;
  /** For each row: the inverse pivot, two entries of U, the multiplier, and 1 for an exchange. */
  private readonly rows: Float64Array;

  constructor(T: Tridiagonal, radius: number) {
    this.T = T;
    this.unit = 1 / radius;
    this.rows = new Float64Array(5 * T.order);
  }

  factor(shift: number): void {
    const { rows, unit } = this;
    const { order, diagonal, coupling } = this.T;
    let pivot = (diagonal[0] - shift) * unit;
    let beside = order > 1 ? coupling[0] * unit : 0;
    for (let i = 0, at = 0; i < order; i++, at += 5) {
      const below = i + 1 < order ? coupling[i] * unit : 0;
      const next = i + 1 < order ? (diagonal[i + 1] - shift) * unit : 0;
      const far = i + 2 < order ? coupling[i + 1] * unit : 0;
      if (Math.abs(pivot) < EPS) pivot = pivot < 0 ? -EPS : EPS;
      const exchange = Math.abs(below) > Math.abs(pivot);
      const inverse = 1 / (exchange ? below : pivot);
      const multiplier = (exchange ? pivot : below) * inverse;
      rows[at] = inverse;
      rows[at + 1] = exchange ? next : beside;
      rows[at + 2] = exchange ? far : 0;
      rows[at + 3] = multiplier;
      rows[at + 4] = exchange ? 1 : 0;
      pivot = exchange ? beside - multiplier * next : next - multiplier * beside;
      beside = exchange ? -multiplier * far : far;
    }
  }

  solve(z: Float64Array): void {
    const { rows } = this;
    const last = z.length - 1;
    for (let i = 0; i < last; i++) {
      const exchange = rows[5 * i + 4] === 1;
      const upper = exchange ? z[i + 1] : z[i];
      const lower = exchange ? z[i] : z[i + 1];
      z[i] = upper;
      z[i + 1] = lower - rows[5 * i + 3] * upper;
    }
    for (let i = last, near = 0, far = 0; i >= 0; i--) {
      const entry = (z[i] - rows[5 * i + 2] * far - rows[5 * i + 1] * near) * rows[5 * i];
      z[i] = entry;
      far = near;
      near = entry;
    }
  }
}

/** Makes the entries `side`, `side + period`, … of z a unit vector orthogonal to those of the others. */
function orthonormalize(
  z: Float64Array,
  others: readonly Float64Array[],
  side: number,
  period: number,
): void {
  for (let round = 0; round < 3; round++) {
    let removed = 0;
    for (const other of others) {
      let h = 0;
      for (let i = side; i < z.length; i += period) h += other[i] * z[i];
      for (let i = side; i < z.length; i += period) z[i] -= h * other[i];
      removed += h * h;
    }
    let squares = 0;
    for (let i = side; i < z.length; i += period) squares += z[i] * z[i];
    const factor = squares > 0 ? 1 / Math.sqrt(squares) : 0;
    for (let i = side; i < z.length; i += period) z[i] *= factor;
    if (squares >= removed) return;
  }
}

/**
 * The eigenvectors for these computed eigenvalues, by inverse iteration. With period 2 the values
 * must be positive or zero, and each half of a vector has length 1.
 *
 * @param window Vectors are orthogonalized if their values are within this share of ‖T‖. The others
 *   are orthogonal to eps/window by themselves.
 * @param known Vectors that the new ones must be orthogonal to.
 */
export function eigenvectorsFor(
  T: Tridiagonal,
  values: ArrayLike<number>,
  window: number = 1e-5,
  known: readonly Float64Array[] = [],
): Float64Array[] {
  const { order, period, coupling } = T;
  const radius = radiusOf(T) || 1;
  const solver = new ShiftedSolver(T, radius);
  const random = createRandom();
  const entries = new Float64Array(order * values.length);
  const vectors: Float64Array[] = [];
  for (let j = 0; j < values.length; j++) {
    const within = (share: number): Float64Array[] =>
      vectors.filter((_, i) => Math.abs(values[i] - values[j]) <= share * radius);
    const others = [...known, ...within(window)];
    const z = entries.subarray(j * order, (j + 1) * order);
    for (let i = 0; i < order; i++) z[i] = random.uniform() - 0.5;
    // A shift within rounding of several eigenvalues may favour one of them without limit.
    const tied = within(8 * EPS).length > 0 || (period === 2 && values[j] <= 8 * EPS * radius);
    solver.factor(values[j] + (tied ? 12 * EPS * radius : 0));
    for (let left = tied || within(1e-7).length > 0 ? 4 : 2; left > 0; left--) {
      solver.solve(z);
      for (let side = 0; side < period; side++) orthonormalize(z, others, side, period);
    }
    if (period === 2) {
      let quotient = 0;
      for (let i = 1; i < order; i++) quotient += z[i - 1] * coupling[i - 1] * z[i];
      if (quotient < 0) for (let i = 1; i < order; i += 2) z[i] = -z[i];
    }
    vectors.push(z);
  }
  return vectors;
}

/** The unit null vector of a matrix of period 2 and odd order. Its odd entries are zero. */
export function nullVector({ order, coupling }: Tridiagonal): Float64Array {
  const z = new Float64Array(order);
  z[0] = 1;
  for (let i = 2; i < order; i += 2) {
    const { c, s } = givens(coupling[i - 1], coupling[i - 2] * z[i - 2]);
    for (let l = 0; l < i; l += 2) z[l] *= c;
    z[i] = -s;
  }
  return z;
}
