// The right-hand sides of solveMany.
import { Arena, KrylovError } from "@krylov/core";
import type { Vector } from "@krylov/core";
import { columnsOf } from "@krylov/dense/internal";
import type { ReadyPlan } from "./auto/ready-plan.js";
import type { Batch } from "./auto/session.js";
import { optionsOf } from "./call-options.js";

/** Complete factors are read once for this many right-hand sides. */
const BLOCK = 8;

interface BlockSolver {
  solveBlock?(B: readonly Vector[], X: readonly Vector[]): void;
}

/** The options of each right-hand side, with its own `x0` and `out` if those are lists. */
export function optionsForEach(given: object | undefined, count: number): (object | undefined)[] {
  const options = optionsOf("solveMany", given);
  const listOf = (option: "x0" | "out"): readonly unknown[] | undefined => {
    const value = options[option];
    const isList = Array.isArray(value)
      ? typeof value[0] === "object"
      : Object(value).cols !== undefined;
    if (value === undefined || (option === "x0" && !isList)) return undefined;
    const list =
      option === "x0" ? columnsOf(value as never, option) : Array.isArray(value) && value;
    if (list && list.length === count) return list;
    const message = `${option} must be a list of ${count} vectors, one for each right-hand side.`;
    throw new KrylovError("size-mismatch", message, { option });
  };
  const [starts, outs] = [listOf("x0"), listOf("out")];
  return Array.from({ length: count }, (_, j) =>
    starts || outs ? { ...options, x0: starts ? starts[j] : options.x0, out: outs?.[j] } : given,
  );
}

/** Applies complete factors to a block of right-hand sides when the first of them asks for it. */
export class Batches {
  private readonly columns: readonly ArrayLike<number>[];
  private readonly arena = new Arena();
  private block?: { first: number; X: Vector[]; plan: ReadyPlan; version: number };

  constructor(columns: readonly ArrayLike<number>[]) {
    this.columns = columns;
  }

  at(j: number): Batch {
    return { left: this.columns.length - j, guess: (plan) => this.guess(j, plan) };
  }

  dispose(): void {
    this.arena.dispose();
  }

  private guess(j: number, plan: ReadyPlan): Vector | undefined {
    const { arena, block } = this;
    const { M, version } = plan.kept;
    if (block?.plan === plan && block.version === version && j < block.first + block.X.length)
      return block.X[j - block.first];
    const { solveBlock, rows, field } = M as BlockSolver & { rows: number; field?: string };
    const length = field === "complex" ? 2 * rows : rows;
    // Any other right-hand side is left to its own solve, which converts it or says what is wrong.
    const isPlain = (b: unknown): boolean =>
      (b instanceof Float64Array || (Array.isArray(b) && b.every(Number.isFinite))) &&
      b.length === length;
    const given = this.columns.slice(j, j + BLOCK);
    if (!solveBlock || given.length === 1 || !given.every(isPlain)) return undefined;
    arena.dispose();
    const create = (): Vector => arena.allocate<Float64Array>(Float64Array, length);
    const [B, X] = [given.map(create), given.map(create)];
    B.forEach((b, k) => b.set(given[k]));
    solveBlock.call(M, B, X);
    this.block = { first: j, X, plan, version };
    return X[0];
  }
}
