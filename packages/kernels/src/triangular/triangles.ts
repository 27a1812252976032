import { inParts, rowsOf } from "../portable/index.js";
import type { Steps } from "../portable/index.js";
import type { Arena } from "../runtime/arena.js";
import type { CsrData } from "../sparse/index.js";
import { triangularKernels } from "./family.js";

/** A square matrix as L + D + U. */
export interface Triangles {
  readonly lower: CsrData;
  /** Zero where the matrix stores no entry. */
  readonly diagonal: Float64Array;
  readonly upper: CsrData;
}

/** The strict triangles of a staged square matrix and its diagonal times a factor, all staged. */
export function* splitIntoTriangles(
  arena: Arena,
  A: CsrData,
  diagonalFactor: number,
): Steps<Triangles> {
  const { rows: n, field, values } = A;
  const width = field === "complex" ? 2 : 1;
  const { countTriangles, splitTriangles } = arena.kernels(triangularKernels);
  const pointers = [arena.int32(n + 1), arena.int32(n + 1)];
  yield* inParts("factoring", n, values.length, (from, to) =>
    countTriangles(from, to, rowsOf(A), pointers[0], pointers[1]),
  );
  const [lower, upper] = pointers.map((part): CsrData => ({
    rows: n,
    cols: n,
    field,
    rowPointers: part,
    columnIndices: arena.allocate(Int32Array, part[n]),
    values: arena.allocate(Float64Array, width * part[n]),
  }));
  const diagonal = arena.float64(width * n);
  yield* inParts("factoring", n, 2 * values.length, (from, to) =>
    splitTriangles(
      from,
      to,
      width,
      rowsOf(A),
      diagonalFactor,
      rowsOf(lower),
      diagonal,
      rowsOf(upper),
    ),
  );
  return { lower, diagonal, upper };
}

/** {@link splitIntoTriangles} without pauses. */
export function trianglesOf(arena: Arena, A: CsrData): Triangles {
  const steps = splitIntoTriangles(arena, A, 1);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
