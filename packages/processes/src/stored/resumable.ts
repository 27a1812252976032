import { Arena, asOperator, KrylovError, withArena } from "@krylov/core";
import type { LinearOperator, MatrixLike, OptionSpecs, SpaceOperator } from "@krylov/core";
import { checkVector, DEFAULT_SEED, prepareOperator } from "@krylov/core/internal";
import type { Consumer } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { jsBackend } from "@krylov/kernels";
import type { OrthogonalizationWork } from "../shared/orthogonalize.js";
import { reorthogonalizationOptions } from "./options.js";
import type { ReorthogonalizationOptions } from "./options.js";
import { StoredProcess } from "./process.js";
import type { Side } from "./process.js";

/** The options of `lanczos`, which `golubKahan` has too. */
export interface LanczosOptions extends Partial<ReorthogonalizationOptions> {
  /** The direction of the first vector. It is random unless stated. */
  start?: ArrayLike<number>;
  /** Seeds the random start, and the vectors that follow a breakdown. */
  seed?: number;
}

export const lanczosOptions: OptionSpecs<LanczosOptions> = {
  start: { type: "vector", summary: "The direction of the first vector" },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the random vectors" },
  ...reorthogonalizationOptions,
};

/** What a process with a stored basis tells of itself. It holds only ordinary memory. */
export interface ProcessReport {
  readonly steps: number;
  /** The diagonal of the projected matrix. */
  readonly alpha: Float64Array;
  /** The entries beside the diagonal. A zero marks a breakdown, after which a random vector took over. */
  readonly beta: Float64Array;
  /** The coefficient of the newest vector, which lies beyond the projected matrix. */
  readonly coupling: number;
  /** The length of the start vector. */
  readonly startNorm: number;
  /** The running estimate of ‖A‖₂. It may be somewhat too high. */
  readonly normEstimate: number;
  /** The step at which partial reorthogonalization gave way to full, if it did. */
  readonly switchedToFullAt: number | undefined;
  readonly work: Readonly<OrthogonalizationWork & { products: number }>;
  /** Takes more steps, as far as the space allows, and returns the same object. */
  extend(steps: number): this;
}

/** How a kind of process is laid over an operator. */
export interface Layout extends Consumer {
  sides(A: SpaceOperator): Side[];
  /** The products that come before the first step. */
  readonly lead: number;
}

/** A process that outlives a call. Between calls its vectors rest in ordinary memory. */
export class KeptProcess {
  /** The factor between the process's coefficients and those for A. */
  unit = 1;
  private readonly A: LinearOperator;
  private readonly layout: Layout;
  private readonly process: StoredProcess;
  private products = 0;

  constructor(
    layout: Layout,
    A: MatrixLike,
    steps: number,
    { start, ...settings }: LanczosOptions,
  ) {
    this.A = asOperator(A);
    this.layout = layout;
    const target = this.targetOf(steps, 0);
    this.process = this.attached((sides) => {
      const { space } = sides[0];
      if (start) checkVector(start, "start", space.share.count, space.field);
      const z = start && space.from(start);
      const process = new StoredProcess(sides, z, { ...settings, plannedSteps: steps });
      this.advance(process, target, settings.reorthogonalization !== "none");
      rest(process, sides);
      return process;
    });
  }

  /** The state, for reading. */
  get state(): StoredProcess {
    return this.process;
  }

  get steps(): number {
    const { order, period } = this.process;
    return Math.floor((order - this.layout.lead) / period);
  }

  /** Runs a task on the process, with its vectors on the kernels. */
  resume(task: (process: StoredProcess) => void): void {
    this.attached((sides) => {
      this.process.moveTo(sides);
      try {
        task(this.process);
      } finally {
        rest(this.process, sides);
      }
    });
  }

  extend(steps: number): void {
    const target = this.targetOf(steps, this.steps);
    this.resume((process) => this.advance(process, target, process.reorthogonalization !== "none"));
  }

  /** `count` couplings, from number `first` on, of every `period`. */
  couplings(first: number, count: number): Float64Array {
    const { coupling, period } = this.process;
    const length = Math.max(count, 0);
    return Float64Array.from({ length }, (_, i) => this.unit * coupling[first + period * i]);
  }

  basis(side: number): DenseMatrix {
    const vectors = this.process.bases[side];
    const { rows, cols, field, distribution } = this.A;
    const size = this.process.period === 2 && side !== this.layout.lead ? "rows" : "cols";
    const height = distribution?.[size].count ?? { rows, cols }[size];
    const basis = DenseMatrix.zeros(height, vectors.length, field);
    vectors.forEach((z, j) => basis.values.set(z, j * z.length));
    return basis;
  }

  /** The fields that all processes share. */
  report(): Omit<ProcessReport, "alpha" | "beta" | "extend"> {
    const { leaving, startNorm, norm, switchedToFullAt, work } = this.process;
    return {
      steps: this.steps,
      coupling: this.unit * leaving,
      startNorm,
      normEstimate: this.unit * norm,
      switchedToFullAt,
      work: { ...work, products: this.products },
    };
  }

  private targetOf(steps: number, done: number): number {
    if (Number.isInteger(steps) && steps >= 0) return done + steps;
    const message = `steps must be a whole number from 0 up, not ${String(steps)}.`;
    throw new KrylovError("invalid-argument", message, { argument: "steps" });
  }

  private advance(process: StoredProcess, target: number, isBounded: boolean): void {
    const most = Math.min(this.A.rows, this.A.cols);
    const steps = isBounded || most === 0 ? Math.min(target, most) : target;
    while (process.order < this.layout.lead + process.period * steps) {
      this.products++;
      if (Number.isFinite(process.advance())) continue;
      const message = `A product in ${this.layout.name} gave NaN or Infinity.`;
      throw new KrylovError("non-finite", message, { argument: "A" });
    }
  }

  private attached<T>(task: (sides: Side[]) => T): T {
    return withArena((arena) => {
      const { A, exponent } = prepareOperator(arena, this.A, this.layout);
      this.unit = 2 ** exponent;
      return task(this.layout.sides(A));
    });
  }
}

function rest(process: StoredProcess, sides: readonly Side[]): void {
  const arena = new Arena(jsBackend());
  const idle = { applyAdd: (): number => NaN };
  process.moveTo(sides.map(({ space }) => ({ space: space.within(arena), operator: idle })));
}
