import { definePreconditioner, entriesOf, KrylovError } from "@krylov/core";
import type { CsrData, PreconditionerFactory } from "@krylov/core";
import { checkVector, findEntry, widthOf } from "@krylov/core/internal";
import { attachCycle } from "./cycle.js";
import { buildHierarchy } from "./hierarchy.js";
import { realForm } from "./real-form.js";
import type { Modes } from "./tentative.js";

/** The options of {@link amg}. */
export interface AmgOptions {
  /** Vectors that A nearly annihilates, such as the rigid motions of an elastic body. */
  nearNullSpace?: readonly ArrayLike<number>[];
  /** The consecutive unknowns that belong to one node, and are aggregated together. */
  blockSize: number;
  /** A coupling is strong if it exceeds this share of the largest ones of its two nodes. */
  threshold: number;
  /** A level with at most this many unknowns is factored. */
  coarseSize: number;
  cycle: "V" | "W";
}

/** What {@link amg} did. A complex unknown counts as two real ones. */
export interface AmgInfo {
  /** The size of each level's matrix, from A down. */
  readonly levels: readonly { readonly rows: number; readonly entries: number }[];
  /** The entries of all levels' matrices, A included, over those of A. */
  readonly complexity: number;
  /** `complexity` with the prolongators counted too. */
  readonly fill: number;
  /** Pivots of the coarsest level that were not positive: A is singular or indefinite. */
  readonly replacedPivots: number;
}

/** A positive semidefinite matrix has a positive diagonal, but for rows of zeros. */
export function checkDiagonal(A: CsrData): void {
  const width = widthOf(A.field);
  for (let row = 0; row < A.rows; row++) {
    const k = findEntry(A, row, row);
    if (k >= 0 && A.values[width * k] > 0) continue;
    const entries = A.values.subarray(width * A.rowPointers[row], width * A.rowPointers[row + 1]);
    if (entries.every((value) => value === 0)) continue;
    const message = `amg needs a positive definite matrix, but A[${row}][${row}] is not positive.`;
    throw new KrylovError("bad-pivot", message, { argument: "A", row });
  }
}

export function modesOf({ rows, field }: CsrData, { nearNullSpace, blockSize }: AmgOptions): Modes {
  if (rows % blockSize !== 0) {
    const message = `The option blockSize of amg must divide ${rows}, and ${blockSize} does not.`;
    throw new KrylovError("invalid-option", message, { option: "blockSize" });
  }
  const size = widthOf(field) * rows;
  const perNode = widthOf(field) * blockSize;
  const nodeStarts = new Int32Array(rows / blockSize + 1);
  for (let p = 0; p < nodeStarts.length; p++) nodeStarts[p] = p * perNode;
  if (!nearNullSpace) {
    const constant = (c: number): Float64Array => {
      const v = new Float64Array(size);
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
  return { nodeStarts, vectors };
}

/**
 * Algebraic multigrid by smoothed aggregation, for a Hermitian positive definite or semidefinite A.
 * M is Hermitian positive definite. On diffusion problems the steps hardly grow with the grid.
 *
 * @example
 * cg(A, b, { preconditioner: amg(A) });
 */
export const amg: PreconditionerFactory<AmgOptions, AmgInfo> = /* @__PURE__ */ definePreconditioner<
  AmgOptions,
  AmgInfo
>({
  name: "amg",
  summary: "Algebraic multigrid by smoothed aggregation.",
  advice:
    "The fastest on large diffusion problems and graph Laplacians. For elasticity, give blockSize and the rigid motions.",
  reference: "Vaněk, Mandel and Brezina (1996)",
  requires: { entries: true, symmetric: true, definite: true },
  supports: { complex: true },
  storage: "about twice the entries of A",
  options: {
    nearNullSpace: {
      type: "object",
      summary:
        "Vectors that A nearly annihilates. By default, a constant for each unknown of a node.",
    },
    blockSize: { type: "integer", min: 1, default: 1, summary: "The unknowns of one node." },
    threshold: {
      type: "number",
      min: 0,
      below: 1,
      default: 0.25,
      summary: "A coupling is strong above this share of its nodes' largest. Halved on each level.",
    },
    coarseSize: {
      type: "integer",
      min: 1,
      max: 5000,
      default: 128,
      summary: "A level with at most this many unknowns is factored.",
    },
    cycle: {
      type: "choice",
      choices: ["V", "W"],
      default: "W",
      summary: "W visits a coarse level twice where that is cheap; V always once.",
    },
  },
  setUp(input, options) {
    const A = entriesOf(input, "amg");
    checkDiagonal(A);
    const hierarchy = buildHierarchy(realForm(A), modesOf(A, options), options);
    const levels = hierarchy.levels.map(({ A }) => ({ rows: A.rows, entries: A.values.length }));
    const fine = Math.max(1, levels[0].entries);
    const complexity = levels.reduce((sum, { entries }) => sum + entries, 0) / fine;
    const transfers = hierarchy.levels.reduce((sum, { P }) => sum + (P?.values.length ?? 0), 0);
    const { replacedPivots } = hierarchy;
    return {
      info: { levels, complexity, fill: complexity + transfers / fine, replacedPivots },
      hermitian: true,
      attach: (arena) => attachCycle(arena, hierarchy, options.cycle),
    };
  },
});

declare module "@krylov/core" {
  interface Preconditioners {
    amg: AmgOptions;
  }
}
