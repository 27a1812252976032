import type { MatrixBuilder } from "@krylov/sparse";

/** The frames in one timed call. */
export const FRAMES = 30;

/** From a node to its neighbours: two stretch springs and one shear spring. */
const SPRINGS = [
  [1, 0],
  [0, 1],
  [1, 1],
];

/**
 * An implicit step of a waving mass-spring cloth of side² nodes: I plus, for each spring along the unit
 * vector d, the block 4·(d·dᵀ + 0.05·I). The entries are computed here, so `addTo` only adds them.
 */
export function cloth(
  side: number,
  time: number,
): { n: number; addTo: (builder: MatrixBuilder) => void } {
  const n = 3 * side * side;
  const entries: number[] = [];
  const height = (i: number, j: number): number => 2 * Math.sin(i / 7 + time) * Math.cos(j / 9);
  function spring(u: number, v: number, d: number[]): void {
    const squares = d[0] ** 2 + d[1] ** 2 + d[2] ** 2;
    for (let r = 0; r < 3; r++) {
      for (let c = 0; c < 3; c++) {
        const k = 4 * ((d[r] * d[c]) / squares + (r === c ? 0.05 : 0));
        entries.push(u + r, u + c, k, v + r, v + c, k, u + r, v + c, -k, v + r, u + c, -k);
      }
    }
  }
  for (let i = 0; i < n; i++) entries.push(i, i, 1);
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      for (const [a, b] of SPRINGS) {
        if (i + a >= side || j + b >= side) continue;
        const d = [a, b, height(i + a, j + b) - height(i, j)];
        spring(3 * (i * side + j), 3 * ((i + a) * side + j + b), d);
      }
    }
  }
  const addTo = (builder: MatrixBuilder): void => {
    for (let k = 0; k < entries.length; k += 3)
      builder.add(entries[k] | 0, entries[k + 1] | 0, entries[k + 2]);
  };
  return { n, addTo };
}
