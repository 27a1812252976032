import { sharedRecord } from "../portable/record.js";
import type { Arena } from "../runtime/arena.js";
import type { NumberArray } from "../runtime/family.js";
import { frontalKernels } from "./family.js";
import type { FrontalKernels } from "./family.js";
import { FrontalFactors } from "./state.js";

/** The real right-hand sides in one pass over the factors. */
const LANES = 8;
/** Fewer than this are solved faster one by one. */
const FEWEST_LANES = 3;

/** Solves with factors whose arrays are an arena's. Its vectors are that arena's too. */
export class FrontalSolver {
  private readonly arena: Arena;
  private readonly kernels: FrontalKernels;
  private readonly f: FrontalFactors;
  /** Three work vectors: by variable, by pivot, and for one front. */
  private vectors: Float64Array[] = [];

  constructor(arena: Arena, factors: FrontalFactors) {
    this.arena = arena;
    this.kernels = frontalKernels(arena, factors.panels);
    this.f = sharedRecord(arena, FrontalFactors, factors);
  }

  /** x ← A⁻¹·b, or A⁻ᴴ·b, which is the conjugate of a solve with Aᵀ. x may be b. */
  solve(b: Float64Array, x: Float64Array, adjoint: boolean = false): void {
    const { width, sides, mirror } = this.f;
    const isOwnAdjoint = !adjoint || mirror < 0;
    this.sweep([b], [x], width, isOwnAdjoint ? 0 : sides - 1, isOwnAdjoint ? 1 : -1);
  }

  /** X[j] ← A⁻¹·B[j] */
  solveBlock(B: readonly Float64Array[], X: readonly Float64Array[]): void {
    let j = 0;
    for (; this.f.width === 1 && j + FEWEST_LANES <= B.length; j += LANES) {
      this.sweep(B.slice(j, j + LANES), X.slice(j, j + LANES), LANES, 0, 1);
    }
    for (; j < B.length; j++) this.solve(B[j], X[j]);
  }

  /** Frees what the solver holds besides the factors. */
  release(): void {
    this.arena.release(...this.vectors, this.f as unknown as NumberArray);
  }

  private sweep(
    B: readonly Float64Array[],
    X: readonly Float64Array[],
    lanes: number,
    side: number,
    sign: number,
  ): void {
    const { arena, kernels, f } = this;
    const length = lanes * (f.n + 4);
    if (!(this.vectors[0]?.length >= length)) {
      arena.release(...this.vectors);
      this.vectors = [0, 1, 2].map(() => arena.allocate<Float64Array>(Float64Array, length));
    }
    const [x, y, t] = this.vectors;
    if (lanes > B.length * f.width) x.fill(0);
    B.forEach((b, lane) => kernels.scaleIn(f, side, b, x, lanes, lane, sign));
    const count = kernels.forward(0, f.fronts, 0, f, side, x, y, t, lanes);
    kernels.backward(0, f.fronts, count, f, side, x, y, t, lanes);
    X.forEach((result, lane) => kernels.scaleOut(f, side, result, x, lanes, lane, sign));
  }
}
