import { KrylovError } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import { checkVector, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { inParts, rowsOf } from "@krylov/kernels/portable";
import { entryCount, PHASE } from "./build-rows.js";

/** The unknowns of a level, grouped into nodes, and the vectors that A nearly annihilates. */
export interface Modes {
  /** Without it, each unknown is a node. */
  readonly nodeStarts?: Int32Array;
  readonly vectors: readonly Float64Array[];
  /** If the part of a single mode on each kind of unknown is a mode too: the kind of each unknown. */
  readonly kinds?: Int32Array;
}

const RELAXATIONS = 3;

/** Whether there is one mode, and one unknown in each node. */
export function isScalar({ nodeStarts, vectors }: Modes): boolean {
  return !nodeStarts && vectors.length === 1;
}

/** The modes of the real form of A that the options of `amg` ask for, in the arena. */
export function modesOf(
  arena: Arena,
  { rows, field }: CsrData,
  { nearNullSpace, blockSize }: { nearNullSpace?: readonly ArrayLike<number>[]; blockSize: number },
): Modes {
  if (rows % blockSize !== 0) {
    const message = `The option blockSize of amg must divide ${rows}, and ${blockSize} does not.`;
    throw new KrylovError("invalid-option", message, { option: "blockSize" });
  }
  const size = widthOf(field) * rows;
  const perNode = widthOf(field) * blockSize;
  const nodeStarts = perNode > 1 ? arena.int32(rows / blockSize + 1) : undefined;
  for (let p = 0; nodeStarts && p < nodeStarts.length; p++) nodeStarts[p] = p * perNode;
  if (!nearNullSpace) {
    const constant = (c: number): Float64Array => {
      const v = arena.float64(size);
      for (let i = c; i < size; i += perNode) v[i] = 1;
      return v;
    };
    return { nodeStarts, vectors: Array.from({ length: perNode }, (_, c) => constant(c)) };
  }
  if (!Array.isArray(nearNullSpace) || typeof nearNullSpace[0] !== "object") {
    const message = "The option nearNullSpace of amg must be an array of one or more vectors.";
    throw new KrylovError("invalid-option", message, { option: "nearNullSpace" });
  }
  const vectors = nearNullSpace.flatMap((given, index) => {
    checkVector(given, `nearNullSpace[${index}]`, rows, field);
    const v = Float64Array.from(given);
    // With v, the real form of a complex matrix nearly annihilates i·v.
    return field === "real" ? [v] : [v, v.map((_, k) => (k % 2 ? v[k - 1] : -v[k + 1]))];
  });
  return stageModes(arena, { nodeStarts, vectors });
}

/** A constant for each of `count` kinds of unknown that take turns, in the arena. */
export function modesByKind(arena: Arena, rows: number, count: number): Modes {
  const kinds = arena.int32(rows);
  for (let i = 0; i < rows; i++) kinds[i] = i % count;
  return { vectors: [arena.float64(rows).fill(1)], kinds };
}

/** Copies in the arena. */
export function stageModes(arena: Arena, { nodeStarts, vectors, kinds }: Modes): Modes {
  return {
    nodeStarts: nodeStarts && arena.copy(nodeStarts),
    vectors: vectors.map((v) => arena.copy(v)),
    kinds: kinds && arena.copy(kinds),
  };
}

/** Rescales a mode so that the sizes of mode/scale lie around 1, and their squares stay in range. */
export function normalize(mode: Float64Array, scale: Float64Array): void {
  let [largest, lowest, highest] = [Number.MIN_VALUE, Infinity, 0];
  for (let i = 0; i < mode.length; i++) {
    if (Math.abs(mode[i]) > largest) largest = Math.abs(mode[i]);
    if (scale[i] < lowest) lowest = scale[i];
    if (scale[i] > highest) highest = scale[i];
  }
  const middle = Math.sqrt(lowest) * Math.sqrt(highest);
  for (let i = 0; i < mode.length; i++) mode[i] = (mode[i] / largest) * middle;
}

/** The mode itself if there is one, and otherwise the sum of their sizes. */
export function combinedMode(arena: Arena, { vectors }: Modes): Float64Array {
  if (vectors.length === 1) return vectors[0];
  const sum = arena.float64(vectors[0].length);
  for (const mode of vectors) for (let i = 0; i < sum.length; i++) sum[i] += Math.abs(mode[i]);
  return sum;
}

/** Improves staged modes by symmetric Gauss-Seidel sweeps on A·mode = 0 (Brezina and others, 2004). */
export function* relax(
  arena: Arena,
  A: CsrData,
  scale: Float64Array,
  { vectors }: Modes,
): Work<void> {
  const { relaxMode } = arena.kernels(multigridKernels);
  for (const mode of vectors) {
    for (let half = 0; half < 2 * RELAXATIONS; half++) {
      yield* inParts(PHASE, A.rows, entryCount(A), (from, to) =>
        relaxMode(from, to, A.rows, half % 2 === 1, rowsOf(A), scale, mode),
      );
    }
  }
}
