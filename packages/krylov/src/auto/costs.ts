// The predicted cost of each kind of plan. The unit is about a nanosecond of one core, but the figures
// come from counts alone, so the choice is the same on every machine and in every run.
import type { Work } from "@krylov/core";
import type { Inspection } from "@krylov/core/internal";
import { analyse } from "@krylov/direct/internal";
import type { Analysis } from "@krylov/direct/internal";
import type { Task } from "./plan.js";
import { levelsOf, profileOf } from "./profile.js";

/** What a plan costs to set up, and for each step. */
export interface Price {
  readonly setUp: number;
  readonly step: number;
}

/** For each entry of A: the set-up and a step. A step also costs `VECTORS` for each row. */
const PER_ENTRY = {
  jacobi: [1, 0.9],
  incompleteCholesky: [20, 2.2],
  /** A step of bicgstab, or two of gmres. */
  ilu: [30, 5],
  amg: [140, 4],
} as const;
/** In incomplete factors each entry meets a share of a row, which decides their set-up if rows are long. */
const MEETINGS: Partial<Record<keyof typeof PER_ENTRY, number>> = {
  incompleteCholesky: 0.17,
  ilu: 0.33,
};
const VECTORS = 3;
/** Without locality, each entry misses the cache. */
const SCATTERED = 2.5;

const ANALYSIS = { entry: 25, row: 700 };
const FACTORING = { multiplyAdd: 0.11, entry: 20 };
/** Beyond this many multiply-adds for each entry, single-precision factors save more than their further steps cost. */
const DENSE_WORK = 200;
const SINGLE_SHARE = 0.6;
const SINGLE_SOLVES = 4;
/** A triangular solve with its check, for each entry of the factors. */
const SOLVING = 2.5;
/**
 * Cholesky takes 1 to 20 times the cube of a level's width in multiply-adds. Its entries are a multiple
 * of the square of that width, and a few dozen for each row.
 */
const FORECAST = { work: 3, entries: 10, row: 20 };
/** A forecast may be far too high, so A is analysed once iterating would cost this many analyses. */
const DISTRUST = 8;

/** Prices the plans for the entries of a square matrix, and analyses it when a choice depends on that. */
export class Costs {
  private readonly task: Task;

  constructor(task: Task) {
    this.task = task;
  }

  get A(): Inspection {
    return this.task.matrices.entries() as Inspection;
  }

  price(name: keyof typeof PER_ENTRY): Price {
    const { A } = this;
    const [setUp, step] = PER_ENTRY[name];
    const entries =
      A.columnIndices.length *
      (A.field === "complex" ? 3 : 1) *
      (levelsOf(A).isShallow ? SCATTERED : 1);
    const meetings = (MEETINGS[name] ?? 0) * (A.columnIndices.length / A.rows);
    return { setUp: Math.max(setUp, meetings) * entries, step: step * entries + VECTORS * A.rows };
  }

  /** The cost of `steps` steps now, and `later` for each further right-hand side. */
  ofSteps({ step }: Price, steps: number, later: number = steps): number {
    return step * (steps + (this.task.solves - 1) * later);
  }

  /** The whole cost of a plan that takes so many steps. */
  total(price: Price, steps: number): number {
    return price.setUp + this.ofSteps(price, steps);
  }

  /** The steps to expect with incomplete factors without fill. They are right to a factor of about four. */
  get incompleteSteps(): number {
    const { surplus, likeSigned } = profileOf(this.A);
    return (
      Math.min(levelsOf(this.A).depth / 2 + 10, 4 / Math.sqrt(surplus)) * (1 + 15 * likeSigned ** 4)
    );
  }

  /** The cost of a complete factorization, from the analysis if there is one and else from the levels. */
  get forecast(): number {
    const { A } = this;
    if (A.ofPattern.has(this.key))
      return this.ofAnalysis(A.ofPattern.get(this.key) as Analysis | undefined);
    const { width } = levelsOf(A);
    const sides = A.isHermitian ? 1 : 2;
    const work =
      sides *
      (A.field === "complex" ? 4 : 1) *
      Math.min(FORECAST.work * width, A.rows / 2) *
      width ** 2;
    const entries =
      sides * Math.min(A.rows * width, FORECAST.row * A.rows + FORECAST.entries * width ** 2);
    return this.analysisCost + this.ofFactors(work, entries);
  }

  /**
   * Whether a complete factorization fits, and costs less than `cost`.
   *
   * @param doubt By what factor `cost` may be too low. It makes an analysis worth having sooner.
   */
  isFactoringCheaper(cost: number, doubt: number = 1): boolean | Work<boolean> {
    const isAnalysed = this.A.ofPattern.has(this.key);
    const bar = isAnalysed
      ? this.forecast
      : Math.min(this.forecast / doubt, DISTRUST * this.analysisCost);
    return cost > bar && (isAnalysed || this.confirm(cost));
  }

  /** How A would be factored, unless that is plainly beyond the budget. The pattern is ordered once. */
  *analysis(): Work<Analysis | undefined> {
    const { A, key } = this;
    // Factors of e entries take at most about e·√e/2 multiply-adds.
    const mostWork = Math.max(1e10, (this.task.budget / 8) ** 1.5 / 2);
    if (!A.ofPattern.has(key)) A.ofPattern.set(key, yield* analyse(A, key, { mostWork }));
    return A.ofPattern.get(key) as Analysis | undefined;
  }

  /** Whether factors in single precision, refined in double, would be the quicker for the expected solves. */
  prefersSingle({ work, entries }: Pick<Analysis, "work" | "entries">): boolean {
    return work > DENSE_WORK * this.task.solves * entries * (this.A.field === "complex" ? 2 : 1);
  }

  /** Whether factoring again in double precision costs less than so many steps for each expected solve. */
  paysForDouble({ work, entries }: Analysis, steps: number): boolean {
    return (
      SOLVING * entries * (steps - 1) * this.task.solves >
      FACTORING.multiplyAdd * work + FACTORING.entry * entries
    );
  }

  private get key(): "ldl" | "lu" {
    return this.A.isHermitian ? "ldl" : "lu";
  }

  private get analysisCost(): number {
    const { A } = this;
    return ANALYSIS.entry * A.columnIndices.length + ANALYSIS.row * A.rows;
  }

  private *confirm(cost: number): Work<boolean> {
    return cost > this.ofAnalysis(yield* this.analysis());
  }

  private ofAnalysis(analysis: Analysis | undefined): number {
    return analysis && analysis.bytes <= this.task.budget
      ? this.ofFactors(analysis.work, analysis.entries)
      : Infinity;
  }

  private ofFactors(work: number, entries: number): number {
    const numbers = entries * (this.A.field === "complex" ? 2 : 1);
    const isSingle = this.prefersSingle({ work, entries });
    const factoring = FACTORING.multiplyAdd * work + FACTORING.entry * numbers;
    const solving = SOLVING * this.task.solves * numbers;
    return isSingle ? SINGLE_SHARE * factoring + SINGLE_SOLVES * solving : factoring + solving;
  }
}
