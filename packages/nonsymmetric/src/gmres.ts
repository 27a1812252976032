import { complex, defineSolver, KrylovError } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Scalar, Solver, Vector } from "@krylov/core";
import { addCombination, ArnoldiRecurrence, PairedArnoldi, ROUNDING } from "@krylov/processes/kit";
import type { HessenbergColumn } from "@krylov/processes/kit";
import { cycleResidual } from "./shared/cycle.js";
import { EVERYWHERE, restartOption } from "./shared/options.js";
import {
  onEitherSide,
  RightPreconditioned,
  sideOptions,
  sideVectors,
} from "./shared/preconditioning.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { monotoneSpan, ProgressWatch, SINGULAR } from "./shared/progress.js";
import { product, quotient, rotation, transformPair, weightedSum } from "./shared/row-operation.js";
import type { RowOperation } from "./shared/row-operation.js";

/** The options of {@link gmres}. */
export interface GmresOptions extends SideOptions {
  /** The steps in a cycle. The default is 30. */
  restart: number;
  /** Allow a preconditioner that changes from step to step, such as an inner iteration. */
  flexible: boolean;
  /** When Gram-Schmidt is repeated: never, when orthogonality is being lost, or in every step. */
  reorthogonalization: "none" | "partial" | "full";
}

/** Shorter vectors gain nothing from taking two Arnoldi steps at a time. */
const PAIRED_FROM = 1000;

/** min ‖β·e₁ − H·y‖ for the growing Hessenberg matrix, by rotations: Saad and Schultz, §3.2. */
class ProjectedProblem {
  /** The columns of the triangular factor. */
  private readonly R: Scalar[][] = [];
  private readonly rotations: RowOperation[] = [];
  /** β·e₁ after the rotations. The size of its last entry is the least residual. */
  private readonly g: Scalar[];
  /** The largest entry of H. */
  private norm = 0;

  constructor(beta: number) {
    this.g = [beta];
  }

  /** Takes in column j of H, and returns the least residual norm. It fails if R turns singular. */
  push({ entries, below }: HessenbergColumn): number | undefined {
    const { R, rotations, g } = this;
    const j = R.length;
    const column = entries.slice();
    for (let i = 0; i <= j; i++) this.norm = Math.max(this.norm, below, complex.abs(column[i]));
    for (let i = 0; i < j; i++) transformPair(rotations[i], column, i);
    const G = rotation(column[j], below); // It takes (hⱼⱼ, hⱼ₊₁,ⱼ) to (rⱼⱼ, 0).
    if (complex.abs(G.pivot) <= ROUNDING * this.norm && this.norm < Infinity) return undefined;
    column[j] = G.pivot;
    R.push(column);
    rotations.push(G);
    g.push(0);
    transformPair(G, g, j);
    return complex.abs(g[j + 1]);
  }

  /** y = R⁻¹·g, by back substitution. */
  solve(): Scalar[] {
    const { R } = this;
    const y = this.g.slice(0, R.length);
    for (let j = R.length - 1; j >= 0; j--) {
      y[j] = quotient(y[j], R[j][j]);
      const minus = product(-1, y[j]);
      for (let i = 0; i < j; i++) y[i] = weightedSum(1, y[i], minus, R[j][i]); // yᵢ ← yᵢ − rᵢⱼ·yⱼ
    }
    return y;
  }
}

/** Saad and Schultz's Algorithm 4, on A·M⁻¹. The flexible form keeps each zⱼ = M⁻¹·vⱼ. */
function* iterate(context: MethodContext, options: GmresOptions): Iteration {
  const { space, M, x, target } = context;
  const { restart, flexible, reorthogonalization } = options;
  if (flexible && options.side !== "right") {
    const message = 'A flexible preconditioner acts on the right: leave side at "right".';
    throw new KrylovError("invalid-option", message, { option: "side" });
  }
  const operator = new RightPreconditioned(context);
  const canPair = reorthogonalization === "partial" && !flexible && space.width === 1;
  const paired =
    canPair && space.dimension >= PAIRED_FROM ? new PairedArnoldi(space, operator) : undefined;
  const arnoldi = paired ?? new ArnoldiRecurrence(space, operator, { reorthogonalization }, true);
  const Z: Vector[] | undefined = M && flexible ? [] : undefined;
  const watch = new ProgressWatch(context, monotoneSpan(Math.min(restart, space.dimension)));
  let projected: ProjectedProblem | undefined;

  const solution = (out: Vector): void => {
    space.copy(out, x);
    // The basis vectors are not normalized in memory, so y takes in their norms.
    const y = (projected?.solve() ?? []).map((entry, j) => quotient(entry, arnoldi.basis[j].norm));
    if (y.length === 0) return;
    const V = y.map((_, j) => arnoldi.basis[j].vector);
    if (Z)
      addCombination(space, out, 1, Z.slice(0, y.length), y); // out = x + Z·y
    else operator.addCorrection(out, V, y); // out = x + M⁻¹·V·y
  };

  for (let j = 0, { stepsLeft } = context; ;) {
    const beta = arnoldi.start((v) => cycleResidual(context, j === 0, v)); // β·v₁ = b − A·x
    if (!(beta > 0)) return undefined;
    let ending: Ending | undefined = j > 0 ? watch.afterCycle(j, beta) : undefined;
    if (ending) return ending;
    projected = new ProjectedProblem(beta);
    let [last, beforeLast, isExhausted] = [beta, beta, false];
    for (j = 0; j < restart && !isExhausted; j++) {
      if (Z) operator.image = Z[j] ??= space.create();
      // The second product of a pair is wasted if the cycle or the run ends with the first.
      const goesOn = stepsLeft-- > 1 && j + 1 < restart && last ** 2 / beforeLast > target;
      // hⱼ₊₁,ⱼ·vⱼ₊₁ = A·M⁻¹·vⱼ − Σ hᵢⱼ·vᵢ, with hᵢⱼ = vᵢᴴA·M⁻¹·vⱼ
      const column = paired ? paired.step(goesOn) : arnoldi.step();
      const residualNorm = column && projected.push(column);
      if (!column || residualNorm === undefined) {
        ending = SINGULAR;
        break;
      }
      yield { residualNorm, solution };
      [last, beforeLast, isExhausted] = [residualNorm, last, column.isLast];
    }
    solution(x);
    projected = undefined;
    if (ending || isExhausted) return ending;
  }
}

/**
 * Restarted GMRES, for any square A. Each step takes one product and minimizes ‖b − A·x‖₂ over the
 * Krylov space of its cycle. If it stagnates, raise `restart` or use a preconditioner.
 *
 * @example
 * const { x } = gmres(A, b, { preconditioner: ilu(A), restart: 50 });
 */
export const gmres: Solver<GmresOptions> = /* @__PURE__ */ defineSolver<GmresOptions>({
  name: "gmres",
  summary: "Restarted generalized minimal residual method",
  advice:
    "The first choice for a nonsymmetric matrix, best with ilu. The residual never rises, but short cycles can stall.",
  reference: "Saad and Schultz (1986); Saad (1993) for the flexible form",
  supports: EVERYWHERE,
  storage:
    "restart + 1 vectors beside x and b. A preconditioner adds 2 on the right, 1 on the left, 3 if split, and restart if flexible",
  vectors: (options, preconditioned) =>
    options.restart +
    1 +
    sideVectors(options, preconditioned, options.flexible ? options.restart : 2),
  options: {
    restart: /* @__PURE__ */ restartOption(30),
    ...sideOptions,
    flexible: {
      type: "boolean",
      default: false,
      summary: "Allow a preconditioner that changes from step to step",
    },
    reorthogonalization: {
      type: "choice",
      choices: ["none", "partial", "full"],
      default: "partial",
      summary: "Repeat Gram-Schmidt never, when orthogonality is being lost, or always",
    },
  },
  iterate: /* @__PURE__ */ onEitherSide(iterate),
});
