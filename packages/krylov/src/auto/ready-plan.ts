import { Arena, resolveOptions } from "@krylov/core";
import type { DistributedEntries, LinearMethod, Work } from "@krylov/core";
import { asymmetryError, planning, prepareMethod } from "@krylov/core/internal";
import type { PreparedMethod, LastingSystem, Traits } from "@krylov/core/internal";
import { KeptPreconditioner } from "./kept-preconditioner.js";
import { pauseIfLarge } from "./pauses.js";
import type { Candidate, Task } from "./plan.js";
import { NEAR_M_MATRIX, profileOf } from "./profile.js";
import { weakestDistributedLink, weakestLink } from "./weak-links.js";

/** Multigrid and factors usually end within this many products, which would not repay packing A. */
const FEW_PRODUCTS = 24;

/** A plan with its preconditioner. Runs that go on side by side share it, and the last to leave frees it. */
export class ReadyPlan {
  readonly plan: Candidate;
  readonly method: LinearMethod;
  readonly kept: KeptPreconditioner;
  /** The options in which it departs from the caller's. Absent if the caller named the method. */
  readonly options?: object;
  users = 0;
  /** The steps of its last solve. */
  lastSteps?: number;
  private readonly system: LastingSystem;
  private readonly task: Task;
  private readonly arena: Arena;
  private attached?: { version: number; exponent: number; prepared: PreparedMethod };

  constructor(plan: Candidate, method: LinearMethod, task: Task, callers: KeptPreconditioner) {
    const { system } = (this.task = task);
    this.plan = plan;
    this.method = method;
    this.system = system;
    this.arena = new Arena(system.arena.backend);
    this.kept = plan.keepsCallers ? callers : new KeptPreconditioner(plan, this.arena.backend);
    if (plan.entry) return;
    const own = Object.entries(plan.options ?? {}).filter(([option]) => option in method.options);
    this.options = {
      ...plan.options,
      ...resolveOptions(method.name, method.options, Object.fromEntries(own)),
    };
  }

  /** The method with its preconditioner for the present values of A, refreshed if `now` is set. */
  *prepare(now: boolean = false): Work<PreparedMethod> {
    const { kept, method, arena, system } = this;
    const { entries, exponent } = system;
    const asymmetry = method.requires.symmetric && entries?.asymmetry;
    if (asymmetry) throw asymmetryError(entries, asymmetry, method.name);
    yield* kept.prepare(now);
    if (this.attached?.version !== kept.version || this.attached.exponent !== exponent) {
      this.attached = undefined;
      arena.dispose();
      yield* pauseIfLarge(system, "preparing", 0);
      this.attached = {
        version: kept.version,
        exponent,
        prepared: prepareMethod(arena, system, method, kept.M),
      };
      yield* pauseIfLarge(system, "preparing", 0.25);
      if (this.plan.build && !method.fitting) yield* this.prepareMatrix();
    }
    const { preconditioner, M } = this.attached.prepared;
    return { method, preconditioner, M, traits: this.traits, planning };
  }

  dispose(): void {
    this.arena.dispose();
    if (!this.plan.keepsCallers) this.kept.dispose();
  }

  /** Does the passes over A that the first step would otherwise do without a pause. */
  private *prepareMatrix(): Work<void> {
    const { system, plan, task } = this;
    system.packAfter(plan.traits?.inverse ? FEW_PRODUCTS : 0);
    if (task.options.criterion !== "scaled") return;
    // Each of these is remembered.
    yield* pauseIfLarge(system, "preparing", 0.5);
    void system.scales?.hasUnevenUnknowns;
    yield* pauseIfLarge(system, "preparing", 0.75);
    void this.traits;
    yield* pauseIfLarge(system, "preparing", 1);
  }

  /** Those of the plan, for the present values of A. */
  private get traits(): Traits | undefined {
    const { kept, plan } = this;
    const { traits } = plan;
    if (plan.entry || (traits?.inverse === "complete" && !kept.isOutdated)) return traits;
    return { ...traits, inverse: traits?.inverse && "close", weakestLink: this.hiddenLink() };
  }

  /** The weakest link of a region whose error M⁻¹r may not show. */
  private hiddenLink(): number {
    const { system, task, plan, kept } = this;
    if (!system.scales) return 1;
    const { distribution } = system.source;
    if (distribution) {
      const entries = (): DistributedEntries =>
        task.matrices.target().distributed as DistributedEntries;
      return system.remember(weakestLink, () => weakestDistributedLink(entries(), distribution));
    }
    const A = task.matrices.entries();
    const isMultigrid = plan.preconditioner === "amg" && !kept.isOutdated;
    // Multigrid finds the constant of a diffusion problem, but overrates the stiffness of a part that can turn.
    return !A || (isMultigrid && profileOf(A).likeSigned <= NEAR_M_MATRIX) ? 1 : weakestLink(A);
  }
}
