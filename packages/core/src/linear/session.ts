import { Arena, KrylovError } from "@krylov/kernels";
import { agreeOnOptions } from "../driver/agreement.js";
import { prepareOperator, preparePreconditioner } from "../driver/prepare.js";
import type { PreparedOperator } from "../driver/prepare.js";
import type { Run } from "../driver/run.js";
import { asOperator, isArrayLike } from "../operator/input.js";
import type { LinearOperator, OperatorLike } from "../operator/types.js";
import { resolveOptions } from "../plugin/options.js";
import type { OptionSpecs } from "../plugin/options.js";
import { alone } from "../space/communicator.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { LinearMethod } from "./method.js";
import { solverOptions } from "./options.js";
import type { LeastSquaresOptions, SolverOptions } from "./options.js";
import type { SolveResult } from "./result.js";
import { solveOnce } from "./solve-once.js";

/** The shared options with their defaults, and the method's own. */
export type Settings = SolverOptions & LeastSquaresOptions & Record<string, unknown>;

/** What stays the same for every right-hand side. */
export interface Setup extends PreparedOperator {
  readonly method: LinearMethod;
  readonly source: LinearOperator;
  readonly shift: number;
  readonly M?: SpaceOperator;
  /** For a weighted fit, what each double of b is multiplied by. `source` is weighted already. */
  readonly rowFactors?: Float64Array;
}

/** A method with its matrix and preconditioner on the kernels, ready for any number of solves. */
export interface Session {
  /** Solves for b. `overrides` may change any option but `shift`, `weights` and `preconditioner`. */
  run(b: ArrayLike<number>, overrides?: object): Run<SolveResult>;
  /** Frees the memory, that of unfinished runs included. */
  dispose(): void;
}

const allSpecs = new WeakMap<LinearMethod, OptionSpecs<Settings>>();

function settingsOf(method: LinearMethod, given: object | undefined): Settings {
  const { name, kind, definition, supports } = method;
  let specs = allSpecs.get(method);
  if (!specs) {
    specs = {
      ...(method.fitting?.options ?? solverOptions),
      ...method.options,
    } as OptionSpecs<Settings>;
    allSpecs.set(method, specs);
  }
  const settings = resolveOptions(name, specs, given);
  const refuse = (option: string, reason: string): never => {
    throw new KrylovError("unsupported", `${name} does not take ${option}: ${reason}.`, { option });
  };
  if (settings.preconditioner && !supports.preconditioner)
    refuse("preconditioner", "it has no preconditioned form");
  if (settings.damp && definition.damping === "none") refuse("damp", "use lsqr");
  if (!definition.errorNorm && (settings.errorTolerance !== undefined || settings.errorEstimate)) {
    const option = settings.errorEstimate ? "errorEstimate" : "errorTolerance";
    refuse(option, `it cannot estimate its error, as ${kind === "solver" ? "cg" : "lsqr"} can`);
  }
  return settings;
}

function setUp(
  arena: Arena,
  method: LinearMethod,
  source: LinearOperator,
  settings: Settings,
  rowFactors: Float64Array | undefined,
): Setup {
  const { name, kind, definition } = method;
  if (kind === "solver" && source.rows !== source.cols) {
    const message = `${name} needs a square matrix, and A is ${source.rows}×${source.cols}. Use lstsq.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  const { shift = 0, damp: floor, preconditioner } = settings;
  const products = method.fitting?.products;
  const { A, exponent, norm } = prepareOperator(arena, source, method, { shift, floor, products });
  if (!preconditioner) return { A, exponent, norm, method, source, shift, rowFactors };

  const wanted = kind === "solver" ? "A" : (definition.preconditions ?? "AᴴA");
  const space = wanted === "AAᴴ" ? A.range : A.domain;
  if ((preconditioner as { kind?: unknown }).kind === "preconditioner") {
    const { name: factory } = preconditioner as { name: string };
    const message = `The preconditioner must be built first: pass ${factory}(A), not ${factory}.`;
    throw new KrylovError("invalid-option", message, { option: "preconditioner" });
  }
  const inverse = asOperator(preconditioner, "preconditioner", space.dimension, space.field);
  const { approximates = wanted } = inverse as { approximates?: string };
  if (approximates !== wanted && approximates !== "A") {
    const message = `${name} needs a preconditioner that approximates ${wanted}, not ${approximates}.`;
    throw new KrylovError("unsupported", message, { option: "preconditioner" });
  }
  const M = preparePreconditioner(inverse, space, (kind === "solver" ? 1 : 2) * exponent);
  return { A, exponent, norm, method, source, shift, rowFactors, M };
}

/**
 * Checks a problem and puts it on the kernels. The caller must dispose of the session.
 *
 * @param size The order of A if it is a bare function.
 */
export function openSession(
  method: LinearMethod,
  A: OperatorLike,
  options?: object,
  size?: number,
): Session {
  const source = asOperator(A, "A", size);
  const communicator = source.distribution?.communicator ?? alone;
  const settings = agreeOnOptions(communicator, () => settingsOf(method, options));
  const arena = new Arena();
  const runs = new Set<Run<SolveResult>>();
  let setup: Setup | undefined;
  try {
    const { weights } = settings;
    const weighted = weights && method.fitting?.weightRows(source, weights);
    const rowFactors = weights && method.fitting?.rowFactors(source, weights);
    setup = setUp(arena, method, weighted ?? source, settings, rowFactors);
  } finally {
    if (!setup) arena.dispose();
  }
  // The set-up's products are charged to the first solve.
  let uncharged = setup.A.tally.count;

  function* tracked(
    b: ArrayLike<number>,
    overrides: object | undefined,
    self: () => Run<SolveResult>,
  ): Run<SolveResult> {
    if (!setup) throw new KrylovError("disposed", "This solver has been disposed of.");
    const changed =
      overrides === undefined
        ? settings
        : agreeOnOptions(communicator, () => override(method, options, settings, overrides));
    const charge = uncharged;
    uncharged = 0;
    runs.add(self());
    try {
      return yield* solveOnce(setup, b, changed, charge);
    } finally {
      runs.delete(self());
    }
  }
  return {
    run(b, overrides) {
      const run: Run<SolveResult> = tracked(b, overrides, () => run);
      return run;
    },
    dispose() {
      for (const run of runs) abandon(run);
      setup = undefined;
      arena.dispose();
    },
  };
}

function abandon(run: Run<SolveResult>): void {
  const reason = new KrylovError(
    "disposed",
    "A solver cannot be disposed of from inside its own solve.",
  );
  try {
    run.throw(reason);
  } catch (error) {
    // A generator that is running refuses with a TypeError, and its memory must then stay.
    if (error !== reason) throw reason;
  }
}

function override(
  method: LinearMethod,
  options: object | undefined,
  settings: Settings,
  overrides: object,
): Settings {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const changed = settingsOf(method, { ...options, ...Object.fromEntries(given) });
  for (const option of ["shift", "weights", "preconditioner"] as const) {
    if (changed[option] === settings[option]) continue;
    throw new KrylovError("invalid-option", `${option} is fixed when the solver is created.`, {
      option,
    });
  }
  return changed;
}

/** One solve from set-up to disposal, as a run that pauses after each step. */
export function* runMethod(
  method: LinearMethod,
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: object,
): Run<SolveResult> {
  const session = openSession(method, A, options, isArrayLike(b) ? b.length : 0);
  try {
    return yield* session.run(b);
  } finally {
    session.dispose();
  }
}
