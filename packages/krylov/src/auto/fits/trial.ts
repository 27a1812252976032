// A trial solve that tells how hard a fit is for a Krylov method, and whether its solution is unique.
import { Arena } from "@krylov/core";
import { runMethod } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { cg } from "@krylov/symmetric";
import type { Fit } from "./fit.js";
import { hermitianOperator, ScaledNormal } from "./scaled-normal.js";

/** What a trial found. */
export type Finding =
  /** A factorization is the quicker way. */
  | { readonly kind: "factor" }
  /** The columns need no scaling. */
  | { readonly kind: "even" }
  /** They may be divided by `lengths`. `"undecided"` means that the trial ran out of steps. */
  | { readonly kind: "independent" | "undecided"; readonly lengths: Float64Array }
  /** These `lengths` treat the dependent columns alike. */
  | { readonly kind: "dependent"; readonly lengths: Float64Array; readonly time: number };

/** The steps between two looks at the progress. */
const LOOK = 8;
const RTOL = 1e-12;
/** A null vector has a part of about 1 in the random x. An error below this shows that there is none. */
const RECOVERED = 1e-4;
/** A solve that is over in so many steps costs less than the analysis of a factorization. */
const FEW_STEPS = 60;
/** Scaling does not pay for columns whose lengths are within this factor. */
const EVEN = 3;
/** The nanoseconds between two pauses. */
const SLICE = 1.5e7;

/** The steps in all, if the later half of the run sets the rate. `least` holds the least norms so far. */
function forecast(least: readonly number[]): number {
  const steps = least.length - 1;
  const rate = Math.log(least[steps >> 1] / least[steps]) / (steps / 2);
  return steps + Math.min(Math.log(least[steps] / (RTOL * least[0])) / rate || 0, 100 * steps);
}

/**
 * Recovers a random x from its product with the scaled normal matrix, by conjugate gradients. What is
 * missing at the end lies in the null space.
 *
 * @param canFactor Whether a factorization fits in so many nanoseconds.
 */
export function* trial(
  fit: Fit,
  ofRows: boolean,
  maxIterations: number | undefined,
  canFactor: (time: number) => Work<boolean>,
): Work<Finding> {
  const { system, sizes, damp, stepTime } = fit;
  const arena = new Arena(system.arena.backend);
  try {
    const N = ofRows
      ? new ScaledNormal(arena, system.A.adjoint, sizes.rowSizes, damp)
      : new ScaledNormal(arena, system.A, sizes.lengths, damp);
    const { space, lengths } = N;
    const [x, b, z] = [N.random(), space.create(), space.create()];
    const isRecovered = (found: Float64Array): boolean => {
      z.set(found);
      return space.axpyNorm(z, -1, x) <= RECOVERED;
    };
    N.apply(x, b);
    const least = [space.norm(b)];
    const isEven = N.spread <= EVEN;
    const run = runMethod(
      cg,
      hermitianOperator(space, (p, q) => void N.apply(p, q)),
      b,
      { rtol: RTOL, maxIterations },
    );
    try {
      for (let step = 1, due = SLICE; ; step++) {
        const { done, value } = run.next();
        if (done) {
          if (isRecovered(value.x)) return { kind: "independent", lengths };
          if (value.status === "max-iterations") return { kind: "undecided", lengths };
          const evening = N.evening(z, RECOVERED / 10);
          const evened = lengths.map((length, k) => length * (evening[k] || 1));
          return { kind: "dependent", lengths: evened, time: step * stepTime };
        }
        if (!("solution" in value)) continue;
        least.push(Math.min(value.residualNorm, least[least.length - 1]));
        if (step * stepTime >= due) {
          due += SLICE;
          yield { phase: "trying the columns", share: Math.min(step / forecast(least), 1) };
        }
        if (step % LOOK !== 0) continue;
        if (isRecovered(value.solution())) return { kind: "independent", lengths };
        const steps = forecast(least);
        // The fit takes more steps than the trial, and only uneven columns need the rest of the trial.
        const left = 1.5 * steps + (isEven ? 0 : steps - step);
        if (steps > FEW_STEPS && (yield* canFactor(left * stepTime))) return { kind: "factor" };
        if (isEven && (steps <= FEW_STEPS || step >= steps / 4)) return { kind: "even" };
      }
    } finally {
      run.return(undefined as never);
    }
  } finally {
    arena.dispose();
  }
}
