// Generalized cross-validation of a filtered solution x = Σ (1 − φ(σᵢ/λ))·(uᵢᴴb/σᵢ)·vᵢ:
//
//     G(λ) = ‖b − A·x‖² / T(λ)²,    T(λ) = Σ φ(σᵢ/λ) over all m singular values.
//
// The projected problem gives the residual. It cannot give T, since one of its singular values may
// stand for thousands of those of A, so T is estimated from random signs (Girard, 1989).
import type { Iteration, MethodContext, Step } from "@krylov/core";
import type { Expansion } from "./expansion.js";
import { Projection } from "./projection.js";
import { TraceProbe } from "./trace-probe.js";
import type { Quadrature } from "./trace-probe.js";

/** Cut-offs are tried at this ratio from each other. */
const SPACING = 10 ** 0.05;
/** A smaller cut-off must lower G by this many standard deviations of what noise alone would do. */
const SIGNIFICANCE = 2.5;
/** The space reaches past the cut-off once the filter drops this share of its smallest component. */
const REACHED = 0.6;
/** A share of a component that does not matter beside the noise. */
const SLIGHT = 1e-3;
/** The relative error at which the unfiltered solution has converged. */
const COMPLETE = 1e-8;
/** The dimensions that are stored unless the caller says otherwise, and the bytes that they may take. */
const MOST_DIMENSIONS = 500;
const MOST_BYTES = 2 ** 30;

/**
 * φ, the share of a component that is dropped. It begins like Tikhonov's 1/(1 + σ²/λ²), but vanishes
 * above λ as quickly as the residual polynomial of LSQR does, which a smooth solution needs.
 */
function dropped(value: number, cutoff: number): number {
  const t = (value / cutoff) ** 2;
  return Math.exp(-t - t * t);
}

interface Candidate {
  readonly cutoff: number;
  readonly residualNorm: number;
  /** T(λ): m less the number of parameters that x fits. */
  readonly freedom: number;
}

/**
 * Σ φ(σᵢ) for a φ ≥ 0 that vanishes at 0. The projection's own values are exact where the random
 * estimate is poorest, namely for a few large values that stand apart, so the larger sum counts.
 */
function traceOf(phi: (value: number) => number, own: Float64Array, probe: Quadrature): number {
  let [counted, estimated] = [0, 0];
  for (const value of own) counted += phi(value);
  for (let i = 0; i < probe.nodes.length; i++) estimated += probe.weights[i] * phi(probe.nodes[i]);
  return Math.max(counted, estimated);
}

/**
 * The cut-off with the least G, and the largest one whose G is not significantly higher. G is flat near
 * its minimum, and too small a cut-off costs far more than too large a one.
 */
function crossValidate(expansion: Expansion, probe: Quadrature, rows: number): Candidate[] {
  const { rank, residualNorms } = expansion;
  const values = expansion.values.subarray(0, rank);
  const sizes = values.map((_, i) => expansion.size(i));
  const candidates: Candidate[] = [];
  for (let cutoff = 3 * values[0]; cutoff > values[rank - 1] / 3; cutoff /= SPACING) {
    let squares = residualNorms[rank] ** 2;
    for (let i = 0; i < rank; i++) squares += (dropped(values[i], cutoff) * sizes[i]) ** 2;
    const freedom = rows - traceOf((value) => 1 - dropped(value, cutoff), values, probe);
    if (freedom < SLIGHT && candidates.length > 0) break;
    candidates.push({ cutoff, residualNorm: Math.sqrt(squares), freedom });
  }
  const logG = ({ residualNorm, freedom }: Candidate): number =>
    2 * Math.log(residualNorm / freedom);
  const least = candidates.reduce((best, next) => (logG(next) < logG(best) ? next : best));
  const chosen = candidates.find((candidate) => {
    // White noise of variance s² changes the difference of the two ‖r‖² with a variance of 2s⁴·Σ(φ₁² − φ₂²)².
    const change = (value: number): number =>
      (dropped(value, candidate.cutoff) ** 2 - dropped(value, least.cutoff) ** 2) ** 2;
    const deviation = Math.sqrt(2 * traceOf(change, values, probe)) / candidate.freedom;
    return logG(candidate) - logG(least) <= SIGNIFICANCE * deviation;
  });
  return [least, chosen ?? least];
}

/** Grows the space until it reaches past the cut-off at two checks in a row. */
export function* byTrace(context: MethodContext, maxDimension?: number): Iteration {
  const { space, range, x, details, units } = context;
  const rows = range.dimension;
  const bytes = 16 * space.width * (space.dimension + rows);
  const limit = maxDimension ?? Math.min(MOST_DIMENSIONS, Math.max(20, MOST_BYTES / bytes));
  const probe = new TraceProbe(context);
  const projection = new Projection(context, "partial");
  const { steps } = projection;
  const ranks: number[] = [];
  let choice: Candidate | undefined;
  let rank = 0;
  let settled = 0;
  let weights: Float64Array = new Float64Array(0);

  /** Chooses the cut-off, or none if there is nothing to regularize. */
  const choose = (): Step => {
    const expansion = projection.evaluate();
    const all = expansion.rank;
    const smallest = expansion.values[all - 1];
    const normalResidualNorm = projection.normalResidualNorm(all);
    const [least, chosen] = expansion.isWellPosed
      ? []
      : crossValidate(expansion, probe.quadrature(), rows);
    const cutoff = chosen && dropped(smallest, chosen.cutoff) > SLIGHT ? chosen.cutoff : undefined;
    choice = cutoff ? chosen : undefined;
    // If even the unfiltered solution has converged, more steps can change nothing.
    const isComplete =
      normalResidualNorm <= COMPLETE * smallest ** 2 * expansion.solutionNorms()[all];
    const isReached = choice && (isComplete || dropped(smallest, least.cutoff) >= REACHED);
    settled = isReached ? settled + 1 : 0;
    rank = choice ? Math.round(rows - choice.freedom) : all;
    weights = expansion.solution(all, (value) => (cutoff ? 1 - dropped(value, cutoff) : 1));
    return {
      residualNorm: choice?.residualNorm ?? expansion.residualNorms[all],
      normalResidualNorm: choice ? undefined : normalResidualNorm,
      solution: (out) => projection.solution(weights, out),
    };
  };

  // A choice takes O(k²) operations, so it is made each time the space has grown by an eighth.
  for (
    let step: Step | undefined, due = 1;
    projection.canGrow && settled < 2 && steps.size < limit;
  ) {
    const failure = probe.advance();
    steps.advance();
    if (failure || steps.failure) return failure ?? steps.failure;
    if (!step || steps.size >= Math.min(due, limit) || !projection.canGrow) {
      step = choose();
      due = steps.size + Math.max(1, steps.size >> 3);
    }
    ranks.push(rank);
    Object.assign(details, { rank, dimension: steps.size, restarts: 0, ranks });
    yield step;
  }

  projection.solution(weights, x);
  if (projection.canGrow && settled < 2) {
    const message = `The rank did not settle within maxDimension, and is ${rank}. Raise maxDimension, or give noiseNorm if you know it.`;
    return { status: "stopped", message };
  }
  if (!choice) return steps.failure;
  // The residual keeps `freedom` of the noise's m equal shares.
  const noiseNorm = choice.residualNorm * Math.sqrt(rows / choice.freedom);
  details.noiseNorm = units.rhs * noiseNorm;
  const message = `GCV chose the rank ${rank}. x is the regularized solution, which is not meant to minimize the residual.`;
  return { status: "stopped", message, noiseNorm };
}
