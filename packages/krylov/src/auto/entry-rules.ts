// The rules for a square matrix whose entries are known. docs/automatic.md lists them.
import type { CsrData } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { DIAGONAL_BIAS, fillOrder, matchRows } from "@krylov/sparse/internal";
import { entryBytes, general, gridSteps, RESTART, vectorBytes, withBasis } from "./parts.js";
import { named, NONE } from "./recipes.js";
import type { Preconditioning } from "./recipes.js";
import type { Candidate, Plans, Task } from "./plan.js";
import { patientMethods, quickMethods } from "./product-rules.js";
import { isFlat, profileOf } from "./profile.js";
import type { Profile } from "./profile.js";
import { regularizedInverse } from "./regularized.js";

/** From this order on, multigrid repays its set-up and a stored basis is dear. */
const LARGE = 20_000;
/** Up to this ratio of a row's other entries to its diagonal, jacobi needs a few dozen steps. */
const DOMINANT = 0.9;
/** A complete factorization of fewer multiplications than this takes about a second. */
const CHEAP_WORK = 1e9;
/** A step on the kernels takes about as long as this many of those for each entry of A. */
const STEP_WORK = 3;
/** The patience with multigrid, and with a complete factorization. */
const FEW_STEPS = 40;

type Steps<Return = void> = Plans<Return>;

/** One way through the rules. */
export class EntryRules {
  private readonly system: Task;
  private readonly A: CsrData;
  private readonly budget: number;
  private readonly profile: Profile;
  /** Nothing has shown yet that A is not definite. */
  private definite: boolean;
  /** The entries that factors may have beside a short basis. */
  private readonly room: number;

  constructor(system: Task) {
    const { budget } = system;
    const A = system.matrices.entries() as CsrData;
    this.system = system;
    this.A = A;
    this.budget = budget;
    this.profile = profileOf(A);
    this.definite = this.profile.sign !== 0;
    this.room =
      Math.max(budget / 2, budget - (RESTART + 1) * vectorBytes(system)) / entryBytes(A.field);
  }

  *plans(): Plans {
    if (this.A.rows <= RESTART) yield* this.tiny();
    else yield* this.withoutFill();

    const { A, system, budget, room } = this;
    const cost = runToEnd(
      fillOrder(A, {
        rowOrder: this.definite ? undefined : runToEnd(matchRows(A, DIAGONAL_BIAS)).rowOrder,
      }),
    );
    const entries = 2 * cost.entries + A.rows;
    const work = (this.definite ? 1 : 2) * cost.work;
    const steps = work / (STEP_WORK * A.columnIndices.length);
    const fits = entries <= room;
    if (!fits || work > CHEAP_WORK) yield* this.withFill(fits ? steps : Infinity, entries);
    if (fits) {
      yield* this.complete();
      // Twice the order, and about four times the fill.
      if (4 * entries > room)
        return "A may be singular, or pivoting may need more fill than memoryBudget allows. Raise it, or use lstsq.";
      yield* this.singular();
      return "Even a complete factorization did not reach the tolerance: A is too close to singular for it. Loosen rtol, or use lstsq.";
    }

    const { hermitian } = this.profile;
    const M = this.fits(A.rows) ? named(this.system, "jacobi", { absolute: hermitian }) : NONE;
    const because = "a complete factorization does not fit into memoryBudget";
    const setting = { task: system, M, hermitian, because };
    yield* patientMethods(setting, yield* quickMethods(setting));
    const needed = entries * entryBytes(A.field) + (RESTART + 1) * vectorBytes(system);
    return `A complete factorization needs a memoryBudget of about ${(1.1 * needed).toPrecision(2)} bytes, and it is ${budget}.`;
  }

  private fits(entries: number): boolean {
    return entries <= this.room;
  }

  /** A definite plan. Its preconditioner is built for A or for −A, whichever is positive. */
  private *cg(name: string, options: object, reason: string, patience: number): Steps {
    if (!this.definite) return;
    const result = yield {
      method: "cg",
      ...named(this.system, name, options, this.profile.sign),
      reason,
      patience,
    };
    if (result?.status === "indefinite-matrix") this.definite = false;
  }

  /** A general plan whose preconditioner has about this many entries. */
  private gmres(M: Preconditioning, entries: number, reason: string, patience: number): Candidate {
    const left = this.budget - Math.min(entries, this.room) * entryBytes(this.A.field);
    return { reason, patience, ...withBasis(this.system, left), ...general(M) };
  }

  private *tiny(): Steps {
    const patience = this.A.rows + 5;
    if (!this.definite) return void (yield this.gmres(NONE, 0, "A is tiny", patience));
    const reason = "A is tiny and symmetric, with a diagonal of one sign";
    const result = yield { method: "cg", ...NONE, reason, patience };
    if (result?.status === "indefinite-matrix") this.definite = false;
  }

  private *withoutFill(): Steps {
    const { A, system } = this;
    const { dominance, zeroDiagonals, diffusive } = this.profile;
    const entries = A.columnIndices.length;
    const patience = gridSteps(system);
    if (dominance <= DOMINANT && this.fits(A.rows)) {
      const reason = "A is strongly diagonally dominant";
      if (this.definite) yield* this.cg("jacobi", {}, `${reason} and symmetric`, 100);
      else yield this.gmres(named(this.system, "jacobi"), A.rows, reason, 100);
    }
    if (!this.fits(entries)) return;

    if (this.definite) {
      const multigrid = diffusive && A.rows >= LARGE && this.fits(3 * entries);
      const leads = multigrid && isFlat(A);
      const like = "A is large and symmetric, and its rows sum to zero as in a diffusion problem";
      if (leads) yield* this.cg("amg", {}, `${like} on a surface`, FEW_STEPS);
      const reason = "A is symmetric with a diagonal of one sign, so it may be definite";
      yield* this.cg("incompleteCholesky", {}, reason, multigrid && !leads ? 100 : patience);
      if (multigrid && !leads) yield* this.cg("amg", {}, like, FEW_STEPS);
    } else if (zeroDiagonals === 0) {
      const reason = "A is nonsymmetric or indefinite, but has no zero on its diagonal";
      const M = named(this.system, "ilu");
      if (A.rows < LARGE) yield this.gmres(M, entries, reason, patience);
      else yield { method: "bicgstab", ...general(M), reason: `${reason}, and is large`, patience };
    }
  }

  /** Plans for when a complete factorization of `entries` costs as much as `steps` steps. */
  private *withFill(steps: number, entries: number): Steps {
    const { A, system } = this;
    const given = A.columnIndices.length;
    const patience = (fill: number): number =>
      Math.max(FEW_STEPS, Math.min(10 * gridSteps(system), steps / fill / 4));
    const why = "a complete factorization would be costly";
    if (this.profile.hermitian && !this.definite && this.fits(A.rows)) {
      const M = named(this.system, "jacobi", { absolute: true });
      const reason = `A is symmetric and indefinite, and ${why}`;
      yield { method: "minres", ...M, reason, patience: patience(1) };
    }
    for (const [dropTolerance, fill] of [
      [1e-3, 5],
      [1e-5, 20],
    ]) {
      const maxFill = Math.min(fill, this.room / given);
      if (maxFill < 1 || maxFill * given > entries / 2) return;
      const reason = `${why}, so fill below ${dropTolerance.toExponential()} is dropped`;
      const options = { dropTolerance, maxFill, ordering: "rcm" };
      yield* this.cg(
        "incompleteCholesky",
        { ...options, equilibrate: true },
        reason,
        patience(fill),
      );
      if (!this.definite) {
        yield this.gmres(
          named(this.system, "ilu", options),
          maxFill * given,
          reason,
          patience(fill),
        );
      }
      if (maxFill < fill) return;
    }
  }

  private *complete(): Steps {
    const { A, room } = this;
    const options = { dropTolerance: 0, maxFill: Math.max(1, room / A.columnIndices.length) };
    const reason = "a complete factorization is affordable";
    const cholesky = { ...options, diagonalShift: 0 };
    yield* this.cg("incompleteCholesky", cholesky, `${reason}, and A may be definite`, FEW_STEPS);
    const pivoted = `${reason}, and with pivoting it needs nothing of A`;
    yield this.gmres(named(this.system, "ilu", options), room, pivoted, FEW_STEPS);
  }

  private *singular(): Steps {
    const { A, room } = this;
    const M = { preconditioner: "ilu", build: () => regularizedInverse(A, room) };
    const reason = "A is singular or nearly so, and [λI A; Aᴴ −λI] is factored in its place";
    yield this.gmres(M, room, reason, FEW_STEPS);
  }
}
