import { resolveOptions } from "@krylov/core";
import type { MatrixLike, OptionSpecs } from "@krylov/core";
import type { DenseMatrix } from "@krylov/dense";
import { ArnoldiRecurrence } from "./recurrence.js";
import type { HessenbergColumn } from "../shared/hessenberg.js";
import { Columns, runProcess, startOptions } from "../shared/call.js";
import type { ProcessOutcome, StartOptions, ProcessCall } from "../shared/call.js";

/** The options of {@link arnoldi}. */
export interface ArnoldiOptions extends StartOptions {
  /** How many of the latest vectors a new one is made orthogonal to. All, unless stated. */
  window?: number;
  /** With `"semiconjugate"` a new vector is orthogonal to A times those vectors. */
  basis?: "orthogonal" | "semiconjugate";
  /** When Gram-Schmidt is repeated: never, when orthogonality is being lost, or always (the default). */
  reorthogonalization?: "none" | "partial" | "full";
}

const arnoldiOptions: OptionSpecs<ArnoldiOptions> = {
  ...startOptions,
  window: {
    type: "integer",
    min: 1,
    max: Infinity,
    summary: "The vectors to orthogonalize against",
  },
  basis: { type: "choice", choices: ["orthogonal", "semiconjugate"], summary: "The kind of basis" },
  reorthogonalization: {
    type: "choice",
    choices: ["none", "partial", "full"],
    default: "full",
    summary: "When Gram-Schmidt is repeated",
  },
};

/** k steps of Arnoldi's process: A·Vₖ = Vₖ₊₁·H. */
export interface ArnoldiProcess extends ProcessOutcome {
  /** The k + 1 vectors. The last is zero if the space is invariant. */
  readonly v: DenseMatrix;
  /** The (k + 1)×k Hessenberg matrix. */
  readonly h: DenseMatrix;
}

/** Takes up to `steps` columns of a Hessenberg matrix, and copies each new vector to `basis`. */
export function collectColumns(
  call: ProcessCall,
  basis: Columns,
  steps: number,
  step: () => HessenbergColumn | undefined,
): ProcessOutcome {
  for (let j = 0; j < steps; j++) {
    const column = step();
    if (!column) return { steps: j, status: "breakdown" };
    const { entries, below, next, isLast } = column;
    entries.forEach((entry, i) => call.put(j + 1 - entries.length + i, j, entry));
    if (!isLast) call.put(j + 1, j, below);
    basis.add(next.vector, isLast ? 0 : next.norm);
    if (isLast) return { steps: j + 1, status: "invariant" };
  }
  return { steps, status: "complete" };
}

/**
 * Builds an orthonormal basis of a Krylov space of any square A, and the projection of A on it.
 *
 * @example
 * const { v, h } = arnoldi(A, 30, { start: b });
 */
export function arnoldi(A: MatrixLike, steps: number, options?: ArnoldiOptions): ArnoldiProcess {
  const settings = resolveOptions("arnoldi", arnoldiOptions, options);
  const needs = { name: "arnoldi", requires: {}, isSquare: true };
  return runProcess(A, steps, needs, (call) => {
    const space = call.A.domain;
    const start = call.direction(space, "start", settings.start, settings.seed);
    const recurrence = new ArnoldiRecurrence(space, call.A, settings, false);
    recurrence.start((v) => (space.copy(v, start), 1));
    const basis = new Columns(space);
    basis.add(start);
    const outcome = collectColumns(call, basis, steps, () => recurrence.step());
    return {
      ...outcome,
      v: basis.toMatrix(),
      h: call.projection(outcome.steps + 1, outcome.steps),
    };
  });
}
