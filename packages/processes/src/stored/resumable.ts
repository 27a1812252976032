import { Arena, asOperator } from "@krylov/core";
import type { LinearOperator, MatrixLike, OptionSpecs, SpaceOperator } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { jsBackend } from "@krylov/kernels";
import { checkSteps, runProcess, startOptions } from "../shared/call.js";
import type { ProcessCall, ProcessNeeds, StartOptions } from "../shared/call.js";
import type { OrthogonalizationWork } from "../shared/orthogonalize.js";
import { reorthogonalizationOptions } from "./options.js";
import type { ReorthogonalizationOptions } from "./options.js";
import { StoredProcess } from "./process.js";
import type { Side } from "./process.js";

/** The options of `lanczos`, which `golubKahan` has too. */
export interface LanczosOptions extends StartOptions, Partial<ReorthogonalizationOptions> {}

export const lanczosOptions: OptionSpecs<LanczosOptions> = {
  ...startOptions,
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
export interface Layout extends ProcessNeeds {
  sides(A: SpaceOperator): Side[];
  /** The products that come before the first step. */
  readonly lead: number;
}

/** A process that outlives a call. Between calls its vectors rest in ordinary memory. */
export class ResumableProcess {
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
    this.process = this.attached(steps, (sides, call) => {
      const z = start && call.vector(sides[0].space, "start", start);
      const process = new StoredProcess(sides, z, { ...settings, plannedSteps: steps });
      this.advance(process, call, steps);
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
  resume(task: (process: StoredProcess, call: ProcessCall) => void): void {
    this.attached(0, (sides, call) => {
      this.process.moveTo(sides);
      try {
        task(this.process, call);
      } finally {
        rest(this.process, sides);
      }
    });
  }

  extend(steps: number): void {
    checkSteps(steps);
    this.resume((process, call) => this.advance(process, call, this.steps + steps));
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

  private advance(process: StoredProcess, call: ProcessCall, target: number): void {
    const most = Math.min(this.A.rows, this.A.cols);
    const isBounded = process.reorthogonalization !== "none" || most === 0;
    const steps = isBounded ? Math.min(target, most) : target;
    while (process.order < this.layout.lead + process.period * steps) {
      this.products++;
      call.checkFinite(process.advance());
    }
  }

  private attached<T>(steps: number, task: (sides: Side[], call: ProcessCall) => T): T {
    return runProcess(this.A, steps, this.layout, (call) => {
      this.unit = call.unit;
      return task(this.layout.sides(call.A), call);
    });
  }
}

/** Moves the vectors to ordinary memory, which the garbage collector frees. */
function rest(process: StoredProcess, sides: readonly Side[]): void {
  const arena = new Arena(jsBackend());
  const idle = { applyAdd: (): number => NaN };
  process.moveTo(sides.map(({ space }) => ({ space: space.within(arena), operator: idle })));
}
