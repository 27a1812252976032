import { createRandom } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";

/** Lamé's first parameter for a shear modulus of 1 and Poisson's ratio 0.3. */
const LAMBDA = 1.5;
const AXES = [0, 1, 2];

/** Along each axis, whether a corner of the unit cube lies at 0 or at 1. */
const side = (corner: number, axis: number): number => (corner >> axis) & 1;

/** ∫ ∂N_a/∂x_i · ∂N_b/∂x_j over the unit cube, for trilinear shape functions. */
function gradientProduct(a: number, i: number, b: number, j: number): number {
  return AXES.reduce((product, axis) => {
    const [slopeA, slopeB] = [2 * side(a, axis) - 1, 2 * side(b, axis) - 1];
    if (axis === i) return product * slopeA * (axis === j ? slopeB : 1 / 2);
    if (axis === j) return (product * slopeB) / 2;
    return product * (slopeA === slopeB ? 1 / 3 : 1 / 6);
  }, 1);
}

function elementStiffness(): Float64Array {
  return new Float64Array(24 * 24).map((_, k) => {
    const [row, column] = [Math.floor(k / 24), k % 24];
    const [a, i, b, j] = [Math.floor(row / 3), row % 3, Math.floor(column / 3), column % 3];
    const trace = AXES.reduce((sum, axis) => sum + gradientProduct(a, axis, b, axis), 0);
    return (
      LAMBDA * gradientProduct(a, i, b, j) + gradientProduct(a, j, b, i) + (i === j ? trace : 0)
    );
  });
}

/** Linear elasticity on n³ cubic elements of random stiffness, clamped at the bottom; three unknowns per node. */
export function elasticity(n: number): CsrMatrix {
  const random = createRandom(DEFAULT_SEED);
  const stiffness = elementStiffness();
  const layer = (n + 1) ** 2;
  const i = new Int32Array(stiffness.length * n ** 3);
  const j = new Int32Array(i.length);
  const values = new Float64Array(i.length);
  let count = 0;
  for (let element = 0; element < n ** 3; element++) {
    const [x, y, z] = AXES.map((axis) => Math.floor(element / n ** axis) % n);
    // The clamped layer of nodes gets negative numbers.
    const unknowns = new Int32Array(24).map((_, k) => {
      const [dx, dy, dz] = AXES.map((axis) => side(Math.floor(k / 3), axis));
      return 3 * (x + dx + (n + 1) * (y + dy) + layer * (z + dz - 1)) + (k % 3);
    });
    const modulus = 0.5 + random.uniform();
    for (let k = 0; k < stiffness.length; k++) {
      i[count] = unknowns[Math.floor(k / 24)];
      j[count] = unknowns[k % 24];
      values[count] = modulus * stiffness[k];
      if (i[count] >= 0 && j[count] >= 0) count++;
    }
  }
  const size = 3 * layer * n;
  return CsrMatrix.fromTriplets(
    size,
    size,
    i.subarray(0, count),
    j.subarray(0, count),
    values.subarray(0, count),
  );
}
