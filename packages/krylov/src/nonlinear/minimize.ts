import { KrylovError } from "@krylov/core";
import type {
  MinimizeResult,
  NonlinearEntry,
  NonlinearMethod,
  NonlinearMethods,
  NonlinearOptions,
  NonlinearProblem,
  Preconditioners,
  Run,
} from "@krylov/core";
import { nonlinearOptions, runAsync, runNonlinear, runToEnd } from "@krylov/core/internal";
import type { NonlinearCgOptions, SplittingOptions } from "@krylov/nonlinear";
import { checkAutoOptions, optionsOf } from "../call-options.js";
import type { NamedMethod } from "../options.js";
import { registry } from "../registry.js";

/** A method's options, with a preconditioner that may also be a name. */
type Named<Options> = Options extends unknown
  ? Omit<Options, "preconditioner"> & {
      preconditioner?: SplittingOptions["preconditioner"] | keyof Preconditioners | "none";
    }
  : never;

/** The options of {@link minimize}. `Own` stands for those of a method that is passed as a value. */
export type MinimizeOptions<Own = object> = NonlinearOptions &
  (
    | Named<{ method?: "auto" } & Partial<NonlinearCgOptions>>
    | Named<NamedMethod<NonlinearMethods>>
    | ({ method: NonlinearMethod<Own> } & Partial<NoInfer<Own>>)
  );

function* run(f: NonlinearProblem, x0: ArrayLike<number>, given?: object): Run<MinimizeResult> {
  const { method: choice = "auto", ...options } = optionsOf("minimize", given);
  const name = choice === "auto" ? "nonlinearCg" : choice;
  const method = (
    typeof name === "string" ? registry.get("nonlinear", name) : name
  ) as NonlinearEntry | null;
  if (method?.kind !== "nonlinear") {
    const message = 'method must be "auto", a name or a nonlinear method.';
    throw new KrylovError("invalid-option", message, { option: "method" });
  }
  if (choice === "auto")
    checkAutoOptions("minimize", "nonlinear", options, nonlinearOptions, method.options);
  const { preconditioner } = options;
  if (typeof preconditioner === "string") {
    options.preconditioner =
      preconditioner === "none" ? undefined : registry.get("preconditioner", preconditioner);
  }
  const rights = {
    tests: (options.rtol ?? options.atol ?? options.criterion) === undefined,
    preconditions: preconditioner === undefined,
  };
  return yield* runNonlinear(method, f, x0, options, choice === "auto" ? rights : undefined);
}

/**
 * Finds a local minimum of a smooth function, by `nonlinearCg` unless another method is named.
 * `f(x, gradient)` fills the gradient and returns the value.
 *
 * @example
 * const { x, value } = minimize(([x, y], gradient) => {
 *   gradient.set([2 * (x - 1), 8 * (y + 2)]);
 *   return (x - 1) ** 2 + 4 * (y + 2) ** 2;
 * }, [0, 0]);
 */
export function minimize<Own = object>(
  f: NonlinearProblem,
  x0: ArrayLike<number>,
  options?: MinimizeOptions<Own>,
): MinimizeResult {
  return runToEnd(run(f, x0, options));
}

/** {@link minimize} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function minimizeAsync<Own = object>(
  f: NonlinearProblem,
  x0: ArrayLike<number>,
  options?: MinimizeOptions<Own>,
): Promise<MinimizeResult> {
  return runAsync(run(f, x0, options), options?.signal);
}
