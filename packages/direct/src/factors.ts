import { KrylovError } from "@krylov/core";
import type { Arena, CsrData, Field, LinearOperator, Product } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { arraysOf, FrontalSolver } from "@krylov/kernels/frontal";
import type { Analysis } from "./analyse.js";
import type { FactorOptions } from "./eliminate.js";
import { factorValues } from "./numeric.js";
import type { Factored, DirectInfo } from "./numeric.js";

/** A⁻¹ as an operator, without refinement. Its memory belongs to an arena. */
export class Factors implements LinearOperator {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly hermitian: boolean;
  private readonly arena: Arena;
  private current: Factored;
  private solver?: FrontalSolver;
  /** Where a vector goes that the kernels cannot reach. */
  private guest?: Float64Array;

  /** Takes over factors in arrays of the arena. */
  constructor(arena: Arena, factored: Factored) {
    const { n, width, mirror } = factored.factors;
    this.rows = this.cols = n;
    this.field = width === 2 ? "complex" : "real";
    this.hermitian = mirror < 0;
    this.arena = arena;
    this.current = factored;
    this.solver = new FrontalSolver(arena, factored.factors);
  }

  /** The arrays, and what was found in making them. */
  get factored(): Factored {
    return this.current;
  }

  get info(): DirectInfo {
    return this.current.info;
  }

  /** y ← A⁻¹·x, on any arrays. */
  apply(x: Float64Array, y: Float64Array): void {
    this.solve(x, y, false);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    this.solve(x, y, true);
  }

  attach(_arena: Arena, adjoint: boolean): Product {
    return { apply: (x, y) => this.solve(x, y, adjoint) };
  }

  /** X[j] ← A⁻¹·B[j] on vectors of the arena, with one pass over real factors for every eight. */
  solveBlock(B: readonly Float64Array[], X: readonly Float64Array[]): void {
    this.ready().solveBlock(B, X);
  }

  /** Factors new values on the same pattern. The old factors go first, so a failure leaves none. */
  *refactor(A: CsrData, options: FactorOptions = {}): Work<void> {
    this.release();
    this.current = yield* factorValues(this.arena, A, this.current.analysis, options);
    this.solver = new FrontalSolver(this.arena, this.current.factors);
  }

  /** Frees the memory before the arena does. */
  release(): void {
    this.solver?.release();
    this.arena.release(...arraysOf(this.current.factors), ...(this.guest ? [this.guest] : []));
    this.solver = this.guest = undefined;
  }

  private ready(): FrontalSolver {
    if (this.solver) return this.solver;
    throw new KrylovError("disposed", "These factors have been released.");
  }

  private solve(x: Float64Array, y: Float64Array, adjoint: boolean): void {
    const { arena } = this;
    const solver = this.ready();
    if (arena.backend.holds(x) && arena.backend.holds(y)) return solver.solve(x, y, adjoint);
    const guest = (this.guest ??= arena.float64(x.length));
    guest.set(x);
    solver.solve(guest, guest, adjoint);
    y.set(guest);
  }
}

/** Factors A − shift·I, where A has the analysed pattern. Cholesky throws if that is indefinite. */
export function* factor(
  arena: Arena,
  A: CsrData,
  analysis: Analysis,
  options: FactorOptions = {},
): Work<Factors> {
  return new Factors(arena, yield* factorValues(arena, A, analysis, options));
}
