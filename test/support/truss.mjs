/** From a node to its neighbours, along the edges of a cube and the diagonals of its faces. */
const BARS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
  [1, -1, 0],
  [1, 0, -1],
  [0, 1, -1],
];

/**
 * The arguments of `CsrMatrix.fromTriplets` for a truss of m³ nodes that stands on the floor. The bars
 * between its lower and upper halves have the stiffness `soft`, and the others 1.
 */
export function truss(m, soft) {
  const [rows, columns, values] = [[], [], []];
  const add = (i, j, value) => [rows.push(i), columns.push(j), values.push(value)];
  const nodeOf = ([x, y, z]) => 3 * (x + m * (y + m * z));
  for (let k = 0; k < m ** 3; k++) {
    const from = [k % m, Math.floor(k / m) % m, Math.floor(k / m ** 2)];
    if (from[2] === 0) for (const c of [0, 1, 2]) add(3 * k + c, 3 * k + c, 1);
    for (const bar of BARS) {
      const to = from.map((at, c) => at + bar[c]);
      if (to.some((at) => at < 0 || at >= m)) continue;
      const stiffness = from[2] < m / 2 === to[2] < m / 2 ? 1 : soft;
      const [u, v] = [nodeOf(from), nodeOf(to)];
      for (let e = 0; e < 9; e++) {
        const [r, c] = [Math.floor(e / 3), e % 3];
        const entry = stiffness * bar[r] * bar[c];
        for (const [p, q] of [
          [u, u],
          [v, v],
          [u, v],
          [v, u],
        ])
          add(p + r, q + c, p === q ? entry : -entry);
      }
    }
  }
  return [3 * m ** 3, 3 * m ** 3, rows, columns, values];
}
