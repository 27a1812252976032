// The rules for a square matrix whose rows are split across ranks. docs/mpi.md lists them. Every
// branch rests on figures that all ranks share, so that all take the same path.
import { KrylovError, withArena } from "@krylov/core";
import type { Communicator, CsrData, DistributedEntries, Distribution } from "@krylov/core";
import type { LinearOperator } from "@krylov/core";
import { csrOperator, runToEnd } from "@krylov/core/internal";
import { lu } from "@krylov/direct";
import { analyse } from "@krylov/direct/internal";
import { distributedProfile } from "./distributed-profile.js";
import type { DistributedProfile } from "./distributed-profile.js";
import { entryBytes, general, gridSteps, withBasis } from "./parts.js";
import type { Plans, Task } from "./plan.js";
import { patientMethods, quickMethods } from "./product-rules.js";
import { named, NONE } from "./recipes.js";
import type { Preconditioning } from "./recipes.js";

/** Up to this order, factoring all of A costs less than the messages of an iteration. */
const TINY = 500;
/** Up to this ratio of a row's other entries to its diagonal, jacobi needs a few dozen steps. */
const DOMINANT = 0.9;
/** Complete factors of this many multiply-adds for each entry cost about a hundred steps with incomplete ones. */
const CHEAP_WORK = 3000;
/** Factors of more multiply-adds than this take minutes. */
const MOST_WORK = 1e12;
/** A gathered matrix is copied several times on its way into the factors. */
const GATHERED_COPIES = 4;
/** The patience with multigrid, and with the factors of the whole matrix. */
const FEW_STEPS = 40;
/** The least patience with a preconditioner that treats the ranks' blocks apart. */
const BLOCK_STEPS = 100;
/** The restart of gmres. What passes from block to block takes many steps, and a restart loses it. */
const LONG_RESTART = 100;

const SINGULAR =
  "Even a complete factorization did not reach the tolerance, so A is singular or nearly so. Loosen rtol, or use lstsq.";

/** One way through the rules. */
export class DistributedRules {
  /** Its budget is that of all ranks together, as the bytes of a vector are. */
  private readonly task: Task;
  private readonly rankBudget: number;
  private readonly communicator: Communicator;
  /** The entries of A − shift·I. */
  private readonly A: DistributedEntries;
  private readonly profile: DistributedProfile;
  private readonly isHermitian: boolean;
  /** Nothing has shown yet that A is not definite. */
  private definite: boolean;
  /** The plans that found b outside the range of A. One alone may be misled by its preconditioner. */
  private inconsistencies = 0;
  /** The last preconditioner of the blocks that could be set up, with the kind of method that it served. */
  private strongest?: { M: Preconditioning; hermitian: boolean };

  constructor(task: Task) {
    const { communicator, rows } = task.A.distribution as Distribution;
    this.communicator = communicator;
    this.rankBudget = -communicator.max(-task.budget);
    const ranks = task.A.rows / communicator.max(rows.count) || 1;
    this.task = { ...task, budget: ranks * this.rankBudget };
    this.A = task.matrices.target().distributed as DistributedEntries;
    this.profile = withArena((arena) => distributedProfile(this.A.rows(arena), communicator));
    this.isHermitian = this.A.isHermitian();
    this.definite = this.isHermitian && this.profile.sign !== 0;
  }

  *plans(): Plans {
    const { task, profile, isHermitian } = this;
    // Without a diagonal, a rank's block is often singular.
    const gathersFirst = task.A.rows <= TINY || profile.hasZeroDiagonal;
    const why = profile.hasZeroDiagonal ? "A has zeros on its diagonal" : "A is tiny";
    if (gathersFirst && (yield* this.gathered(why))) return SINGULAR;
    if (profile.dominance <= DOMINANT) {
      const reason = "A is strongly diagonally dominant";
      yield* this.definite ? this.cg("jacobi", reason) : this.gmres("jacobi", reason);
    }
    yield* this.whileDefinite();
    if (this.inconsistencies >= 2) return "Use lstsq for the best fit.";
    if (!this.definite) yield* this.withoutDefiniteness();
    const weak = "the ranks' blocks did not precondition A well";
    if (!gathersFirst && (yield* this.gathered(weak))) return SINGULAR;

    const because = "no plan was quick on this distributed matrix";
    const plain = { M: NONE, hermitian: isHermitian };
    const setting = { task, because, ...(this.strongest ?? plain) };
    yield* patientMethods(setting, yield* quickMethods(setting));
    return "Raise memoryBudget, so that more of A can be factored, or give a preconditioner.";
  }

  private *whileDefinite(): Plans<void> {
    if (!this.definite) return;
    const { isDiffusive } = this.profile;
    const like = "A is symmetric, and its rows sum to zero as in a diffusion problem";
    if (isDiffusive) yield* this.cg("amg", like, FEW_STEPS);
    if (!this.definite) return;

    const may = "A is symmetric with a diagonal of one sign, so it may be definite";
    const isCheap = this.blocksFit("cholesky", CHEAP_WORK * this.A.block.columnIndices.length);
    if (!isCheap) yield* this.cg("incompleteCholesky", may);
    if (this.definite && (isCheap || this.blocksFit("cholesky", MOST_WORK)))
      yield* this.cg("cholesky", `${may}, and each rank can factor its block`);
    else if (this.definite && !isDiffusive)
      yield* this.cg("amg", `${may}, and the ranks cannot factor their blocks`);
  }

  private *withoutDefiniteness(): Plans<void> {
    const not = "A is nonsymmetric or indefinite";
    if (!this.profile.hasZeroDiagonal)
      yield* this.gmres("ilu", `${not}, but has no zero on its diagonal`);
    if (this.blocksFit("lu", MOST_WORK))
      yield* this.gmres("lu", `${not}, and each rank can factor its block`);
  }

  /** A definite plan. Its preconditioner is built for A or for −A, whichever is positive. */
  private *cg(name: string, reason: string, patience: number = this.blockSteps): Plans<void> {
    const M = named(this.task, name, {}, this.profile.sign);
    const traits = name === "amg" ? ({ inverse: "close" } as const) : undefined;
    const result = yield { method: "cg", ...M, traits, reason, patience };
    if (result?.status === "inconsistent") this.inconsistencies++;
    // The complete factors of a block fail only if it is indefinite, and then so is A.
    if (result ? result.status === "indefinite-matrix" : name === "cholesky") this.definite = false;
    else if (result) this.strongest = { M, hermitian: true };
  }

  private *gmres(name: string, reason: string): Plans<void> {
    const { task } = this;
    const M = named(task, name);
    const method = withBasis(task, task.budget / 2, name === "lu" ? LONG_RESTART : undefined);
    const result = yield { ...method, ...general(M), reason, patience: this.blockSteps };
    if (result && !this.profile.hasZeroDiagonal) this.strongest = { M, hermitian: false };
  }

  /** Every rank factors the whole matrix, if that fits into its memory. Tells whether that ran. */
  private *gathered(because: string): Plans<boolean> {
    const { task, communicator } = this;
    const bytes = GATHERED_COPIES * entryBytes(task.A.field) * this.profile.entries;
    if (bytes > this.rankBudget) return false;
    const build = (): LinearOperator => {
      const whole = this.A.gather();
      const factors = communicator.agree(() => {
        if (this.fits(whole, "lu", MOST_WORK, 1)) return lu(csrOperator(whole));
        throw new KrylovError("out-of-memory", "The factors of A do not fit into memoryBudget.");
      });
      return this.A.replicated(factors);
    };
    const result = yield {
      ...withBasis(task, task.budget / 2),
      ...general({ traits: { inverse: "close" } }),
      preconditioner: "lu",
      build,
      reason: `${because}, so every rank factors all of it`,
      patience: FEW_STEPS,
    };
    return result !== undefined;
  }

  private get blockSteps(): number {
    return Math.max(BLOCK_STEPS, gridSteps(this.task));
  }

  /** Whether every rank can factor its block. Half of the budget is left for the overlap and a basis. */
  private blocksFit(kind: "cholesky" | "lu", mostWork: number): boolean {
    const fits = this.communicator.agree(() => this.fits(this.A.block, kind, mostWork, 0.5));
    return this.communicator.max(Number(!fits)) === 0;
  }

  private fits(A: CsrData, kind: "cholesky" | "lu", mostWork: number, share: number): boolean {
    if (A.rows === 0) return true;
    const analysis = runToEnd(analyse(A, kind, { mostWork }));
    return analysis !== undefined && analysis.bytes <= share * this.rankBudget;
  }
}
