// Predicted costs of the plans. The unit is the time that a product spends on one stored entry.
import type { CsrData } from "@krylov/core";
import type { Supervisor, Work } from "@krylov/core/internal";
import { analyse } from "@krylov/direct/internal";
import type { Analysis, FactorKind } from "@krylov/direct/internal";

/** What any set-up costs, however small the matrix. */
export const FIXED_COST = 1e7;

/** What any step costs, in calls and in the recurrences that watch orthogonality. */
const STEP_COST = 5e4;

/** A multiply-add in the blocked kernels of a factorization. */
const MULTIPLY_ADD = 0.15;

/** The size of a search. */
export interface Shape {
  /** The doubles that a step adds to the basis. */
  readonly length: number;
  /** The cost of the products of a step. */
  readonly product: number;
  /** The most steps in the basis. */
  readonly capacity: number;
  /** The dimension of the space. A basis that can span it needs no more steps. */
  readonly dimension: number;
  /** The share of the basis that partial reorthogonalization reads in a step. */
  readonly share: number;
}

/** The steps from `first` to `last` of a Lanczos process. After a restart each reorthogonalizes fully. */
export function stepsCost(
  { length, product, capacity, share }: Shape,
  first: number,
  last: number,
): number {
  const middle = (first + last) / 2;
  const vectors = middle < capacity ? share * middle : Math.min(capacity, 60);
  return (last - first) * (STEP_COST + product + 4 * length + vectors * length);
}

export const orderingCost = ({ rows, values }: CsrData): number => 40 * values.length + 400 * rows;

export const factoringCost = ({ work, entries, stored }: Analysis): number =>
  MULTIPLY_ADD * work + 15 * entries + 20 * stored;

export const solvingCost = ({ entries }: Analysis, rows: number): number => 3 * entries + 20 * rows;

/** How many levels a breadth-first search of the graph of A has, and how many nodes its widest. */
export function graphLevels({ rows, rowPointers, columnIndices }: CsrData): {
  depth: number;
  width: number;
} {
  const isSeen = new Uint8Array(rows);
  const queue = new Int32Array(rows);
  let [depth, width] = [0, 0];
  for (let root = 0, head = 0, tail = 0; tail < rows; root++) {
    if (isSeen[root]) continue;
    isSeen[(queue[tail++] = root)] = 1;
    for (let level = 1; head < tail; level++) {
      depth = Math.max(depth, level);
      width = Math.max(width, tail - head);
      for (const last = tail; head < last; head++) {
        const i = queue[head];
        for (let k = rowPointers[i], end = rowPointers[i + 1]; k < end; k++)
          if (isSeen[columnIndices[k]] === 0) isSeen[(queue[tail++] = columnIndices[k])] = 1;
      }
    }
  }
  return { depth, width };
}

/** A factorization as a rival to a search. The matrix is ordered only once that could pay. */
export class Factorization {
  analysis?: Analysis;
  private readonly matrix: () => CsrData;
  private readonly kind: FactorKind;
  private readonly budget: number;
  private readonly preparation: number;
  /** The cost that an ordering has shown to be too little. */
  private refused = 0;
  private knownLevels?: ReturnType<typeof graphLevels>;

  /** @param preparation The cost of forming and ordering the matrix. */
  constructor(matrix: () => CsrData, kind: FactorKind, preparation: number, budget: number) {
    this.matrix = matrix;
    this.kind = kind;
    this.preparation = preparation;
    this.budget = budget;
  }

  get levels(): ReturnType<typeof graphLevels> {
    return (this.knownLevels ??= graphLevels(this.matrix()));
  }

  /** The analysis, if the factors fit and two factorizations with these solves cost less than `cost`. */
  *within(cost: number, solves: number): Work<Analysis | undefined> {
    if (cost < FIXED_COST + 2 * this.preparation) return undefined;
    if (!this.analysis && cost > this.refused) {
      // A level separates the graph. If even that is too wide to factor, an ordering seldom finds a
      // better separator, and is slow to find out.
      if (cost < 16 * this.preparation && (MULTIPLY_ADD * this.levels.width ** 3) / 3 > cost)
        return undefined;
      // Factors of e entries take at most e^1.5/2 multiply-adds, so more than this cannot fit.
      const fitting = (this.budget / 8) ** 1.5 / 2;
      const mostWork = Math.min((2 * cost) / MULTIPLY_ADD, fitting, Number.MAX_VALUE);
      this.analysis = yield* analyse(this.matrix(), this.kind, { mostWork });
      this.refused = mostWork === fitting ? Infinity : 4 * cost;
    }
    const { analysis } = this;
    if (!analysis || analysis.bytes > this.budget) return undefined;
    const own = 2 * factoringCost(analysis) + solves * solvingCost(analysis, analysis.tree.n);
    return own < cost ? analysis : undefined;
  }
}

/**
 * Asks at growing intervals whether another plan would beat a search. The search is taken to need as
 * many steps again as it has had, so that at worst it wastes about what the other plan costs.
 */
export function rivalry(shape: Shape, hasRival: (cost: number) => Work<boolean>): Supervisor {
  let due = 24;
  return (steps) => {
    if (steps < due) return false;
    due = Math.ceil(1.3 * due);
    const { dimension, capacity } = shape;
    const canSpan = dimension <= capacity && steps < 2 * dimension;
    const last = canSpan ? Math.min(2 * steps, Math.max(dimension, steps)) : 2 * steps;
    return hasRival(stepsCost(shape, steps, last));
  };
}
