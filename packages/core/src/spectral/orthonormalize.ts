import { createRandom } from "../random.js";
import { gramSchmidt } from "../space/gram-schmidt.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";

/** Inner products below this are left alone. */
const ORTHOGONAL = 1e-13;

const isUsable = (norm: number): boolean => norm > 1e-290 && norm < Infinity;

/**
 * Marks the unit vectors that are not orthogonal to all others. Row i of XᴴX − I is tiny if its
 * products with two random vectors are, and those cost four passes over X instead of one per vector.
 */
function findSuspects(space: VectorSpace, vectors: readonly Vector[]): boolean[] {
  const { width } = space;
  const random = createRandom();
  const suspects = vectors.map(() => false);
  const mix = space.create();
  for (let round = 0; round < 2 && suspects.includes(false); round++) {
    const weights = vectors.map(() => (random.integer(2) - 0.5) * (1 + 2 * random.uniform()));
    space.zero(mix);
    space.accumulate(mix, 1, vectors, weights, 1);
    const h = space.project(vectors, mix);
    weights.forEach((weight, i) => {
      const error = Math.hypot(h[width * i] - weight, width === 2 ? h[2 * i + 1] : 0);
      suspects[i] ||= !(error <= ORTHOGONAL);
    });
  }
  space.release(mix);
  return suspects;
}

/** Makes the unit vector x orthogonal to the others. If nothing is left of it, any will do. */
function separate(space: VectorSpace, others: readonly Vector[], x: Vector, seed: number): boolean {
  const { width } = space;
  for (let round = 0; ; round++) {
    const h = space.project(others, x);
    const along = others.filter((_, i) =>
      h.subarray(width * i, width * (i + 1)).some((part) => Math.abs(part) > ORTHOGONAL / 4),
    );
    if (along.length === 0) return round > 0;
    let { norm } = gramSchmidt(space, along, x, 1, { repetition: "none" });
    const isDone = norm > Math.SQRT1_2;
    if (!isDone && (!isUsable(norm) || round % 4 === 3)) {
      space.randomize(x, seed - 1 - round);
      norm = space.norm(x);
    }
    space.scale(x, 1 / norm, x);
    if (isDone) return true;
  }
}

/** Makes vectors orthonormal in place, the earlier ones first. It tells which changed direction. */
export function orthonormalize(space: VectorSpace, vectors: readonly Vector[]): boolean[] {
  const seed = (j: number): number => -64 * (j + 1);
  const replaced = vectors.map((x, j) => {
    const norm = space.norm(x);
    if (!isUsable(norm)) space.randomize(x, seed(j));
    space.scale(x, 1 / (isUsable(norm) ? norm : space.norm(x)), x);
    return !isUsable(norm);
  });
  const suspects = findSuspects(space, vectors);
  // A vector may change much, so it must keep clear of the later ones that will not change.
  return vectors.map((x, j) => {
    if (!suspects[j]) return replaced[j];
    const others = vectors.filter((_, i) => i < j || !suspects[i]);
    return separate(space, others, x, seed(j)) || replaced[j];
  });
}
