import { Arena, definePreconditioner, entriesOf } from "@krylov/core";
import type { PreconditionerFactory } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { Keeper } from "../keeper.js";
import { attachCycle } from "./cycle.js";
import { buildHierarchy } from "./hierarchy.js";
import type { LevelSize } from "./hierarchy.js";
import { modesByKind, modesOf } from "./modes.js";
import { hasSeparateKinds, nodeSizeOf } from "./node-size.js";
import { realForm } from "./real-form.js";

/** The options of {@link amg}. */
export interface AmgOptions {
  /** Vectors that A nearly annihilates, such as the rigid motions of an elastic body. */
  nearNullSpace?: readonly ArrayLike<number>[];
  /** The consecutive unknowns that belong to one node, and are aggregated together. Found from A unless given. */
  blockSize?: number;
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

/** The report on levels of these sizes. */
export function reportOf(sizes: readonly LevelSize[], replacedPivots: number = 0): AmgInfo {
  const total = (part: "entries" | "prolongatorEntries"): number =>
    sizes.reduce((sum, size) => sum + size[part], 0) / Math.max(1, sizes[0].entries);
  const levels = sizes.map(({ rows, entries }) => ({ rows, entries }));
  const complexity = total("entries");
  return { levels, complexity, fill: complexity + total("prolongatorEntries"), replacedPivots };
}

/**
 * Algebraic multigrid by smoothed aggregation, for a Hermitian definite or semidefinite A. M is
 * Hermitian positive definite, and approximates −A if A is negative. On diffusion problems the steps hardly grow with the grid.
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
    "The fastest on large diffusion problems and graph Laplacians. For elasticity, give the rigid motions.",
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
    blockSize: {
      type: "integer",
      min: 1,
      summary: "The unknowns of one node. Unless given, the pattern of A shows them.",
    },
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
  *setUp(input, options, home) {
    const A = entriesOf(input, "amg");
    const [arena, keeper] = [new Arena(), new Keeper(home)];
    try {
      const { blockSize = nodeSizeOf(A) } = options;
      const problem = {
        A: realForm(A),
        modes:
          !options.nearNullSpace && hasSeparateKinds(A, blockSize)
            ? modesByKind(arena, A.rows, blockSize)
            : modesOf(arena, A, { ...options, blockSize }),
        isGuessed: !options.nearNullSpace,
        width: widthOf(A.field),
      };
      const hierarchy = yield* buildHierarchy(arena, problem, options, keeper);
      return {
        info: reportOf(hierarchy.levels, hierarchy.coarsest?.replacedPivots),
        hermitian: true,
        attach: (arena) => attachCycle(arena, hierarchy, options.cycle),
        release: () => keeper.release(),
      };
    } finally {
      arena.dispose();
    }
  },
});

declare module "@krylov/core" {
  interface Preconditioners {
    amg: AmgOptions;
  }
}
