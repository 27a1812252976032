import { KrylovError, resolveOptions } from "@krylov/core";
import type {
  LinearMethod,
  LinearOperator,
  OperatorLike,
  OptionSpecs,
  PreconditionerFactory,
} from "@krylov/core";
import {
  agreeOnOptions,
  alone,
  asDenseOperator,
  csrOperator,
  fitting,
  leastSquaresOptions,
  RowArray,
  settingsOf,
  solverOptions,
} from "@krylov/core/internal";
import type { Settings, SystemNeeds } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { checkAutoOptions, optionsOf } from "./call-options.js";
import { registry } from "./solvers.js";

export type LinearKind = LinearMethod["kind"];

/** A call of `solve` or `lstsq`, with its names looked up and its options checked. */
export interface Request {
  readonly kind: LinearKind;
  /** Absent for `"auto"` and `"direct"`. */
  readonly method?: LinearMethod;
  /** The caller asked for a factorization. */
  readonly isDirect: boolean;
  /** What A must offer. */
  readonly needs: SystemNeeds;
  /** One that is built already. `"none"` forbids one, and absent leaves the choice open. */
  readonly preconditioner?: OperatorLike | "none";
  /** A preconditioner that is given by name, and its options. */
  readonly factory?: PreconditionerFactory;
  readonly factoryOptions?: object;
  /** The other options as they were given, and checked with their defaults. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly settings: Settings;
}

const CALLS = { solver: "solve", "least-squares": "lstsq" } as const;

function isDirect(kind: LinearKind, method: unknown): boolean {
  return method === "direct" && kind === "solver" && !registry.has(kind, method);
}

function lookUpMethod(kind: LinearKind, method: unknown): LinearMethod | undefined {
  if (method === undefined || method === "auto" || isDirect(kind, method)) return undefined;
  const other = kind === "solver" ? "least-squares" : "solver";
  const isOther =
    typeof method === "string" && !registry.has(kind, method) && registry.has(other, method);
  const entry = (
    typeof method === "string" ? registry.get(isOther ? other : kind, method) : method
  ) as LinearMethod | null;
  if (entry?.kind === kind) return entry;
  const message =
    entry?.kind === other
      ? `${entry.name} is a method for ${CALLS[other]}, not for ${CALLS[kind]}.`
      : `method must be "auto", a name or a ${kind} method.`;
  throw new KrylovError("invalid-option", message, { option: "method" });
}

function lookUpPreconditioner(
  method: LinearMethod | undefined,
  choice: unknown,
  own: unknown,
  { damp }: Record<string, unknown>,
): Pick<Request, "preconditioner" | "factory" | "factoryOptions"> {
  if (choice === null) {
    const message = 'preconditioner must not be null. Leave it out, or pass "none".';
    throw new KrylovError("invalid-option", message, { option: "preconditioner" });
  }
  const named = typeof choice === "string" && choice !== "none";
  const factory = (named ? registry.get("preconditioner", choice) : choice) as
    PreconditionerFactory | undefined;
  if (factory?.kind !== "preconditioner") {
    if (own === undefined) return { preconditioner: choice as Request["preconditioner"] };
    const message = "preconditionerOptions needs a preconditioner that is given by name.";
    throw new KrylovError("invalid-option", message, { option: "preconditionerOptions" });
  }
  // A least-squares preconditioner that can serve either side is told which one the method needs.
  const side =
    method?.kind === "least-squares" && "approximates" in factory.options
      ? { approximates: method.definition.preconditions ?? "AᴴA" }
      : {};
  const damping = "damp" in factory.options ? { damp } : {};
  return {
    factory,
    factoryOptions: { ...side, ...damping, ...optionsOf(factory.name, own as object) },
  };
}

const SHARED = { solver: solverOptions, "least-squares": leastSquaresOptions };
const CALL_OPTIONS = {
  onSetup: { type: "function", summary: "Called now and then during the set-up" },
  memoryBudget: {
    type: "number",
    min: 0,
    max: Infinity,
    default: 2 ** 30,
    summary: "The bytes that preconditioners and stored bases may take",
  },
} as const;
const autoSpecs: Partial<Record<LinearKind, OptionSpecs<Settings>>> = {};

/** Whether an option, or this value of it, belongs to the other of the two calls. */
export function belongsToOther(kind: LinearKind, option: string, value: unknown): boolean {
  const takes = (specs: OptionSpecs): boolean =>
    Object.hasOwn(specs, option) && (specs[option].choices?.includes(value) ?? true);
  const other = kind === "solver" ? "least-squares" : "solver";
  return (
    value !== undefined &&
    !takes(SHARED[kind] as OptionSpecs) &&
    takes(SHARED[other] as OptionSpecs)
  );
}

function autoSettings(kind: LinearKind, options: Record<string, unknown>): Settings {
  for (const option in options) {
    if (!belongsToOther(kind, option, options[option])) continue;
    const what = option in SHARED[kind] ? `${option} "${options[option]}"` : `option "${option}"`;
    const message = `${CALLS[kind]} has no ${what}. It belongs to ${kind === "solver" ? "lstsq" : "solve"}.`;
    throw new KrylovError("unknown-option", message, { option });
  }
  checkAutoOptions(CALLS[kind], kind, options, SHARED[kind], CALL_OPTIONS, {
    preconditionerOptions: {},
  });
  autoSpecs[kind] ??= { ...SHARED[kind], ...CALL_OPTIONS } as unknown as OptionSpecs<Settings>;
  const settings = resolveOptions(CALLS[kind], autoSpecs[kind], options);
  // A target in the caller's own units is taken at its word.
  if ((options.criterion ?? options.noiseNorm ?? options.errorTolerance) === undefined)
    settings.criterion = "scaled";
  return settings;
}

function check(
  { kind, method, preconditioner, factory }: Omit<Request, "settings" | "needs" | "options">,
  A: LinearOperator,
  options: Record<string, unknown>,
): Settings {
  const given = preconditioner === "none" ? undefined : (preconditioner ?? factory);
  return agreeOnOptions(A.distribution?.communicator ?? alone, () => {
    if (!method) return autoSettings(kind, { ...options, preconditioner: given });
    const { onSetup, ...rest } = options;
    if (onSetup) resolveOptions(method.name, CALL_OPTIONS, { onSetup });
    return Object.assign(settingsOf(method, { ...rest, preconditioner: given }), { onSetup });
  });
}

/** The options for one right-hand side: those of the solver, with the defined ones of `overrides`. */
function overridden(options: object | undefined, overrides: object): object {
  const fixed = (options ?? {}) as Settings;
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  for (const [option, value] of given) {
    if (!["shift", "weights", "preconditioner"].includes(option)) continue;
    if (value === (fixed[option] ?? (option === "shift" ? 0 : undefined))) continue;
    throw new KrylovError("invalid-option", `${option} is fixed when the solver is created.`, {
      option,
    });
  }
  return { ...options, ...Object.fromEntries(given) };
}

/** The checked options of one right-hand side. */
export function settingsFor(request: Request, A: LinearOperator, overrides?: object): Settings {
  if (!overrides) return request.settings;
  const fixed = { ...request.options, preconditioner: request.preconditioner };
  return check(request, A, overridden(fixed, overrides) as Record<string, unknown>);
}

/** Looks up the method and the preconditioner, and checks the options. */
export function resolveRequest(kind: LinearKind, A: LinearOperator, given?: object): Request {
  const {
    method: name,
    preconditioner: choice,
    preconditionerOptions,
    ...options
  } = optionsOf(CALLS[kind], given);
  const method = lookUpMethod(kind, name);
  const preconditioning = lookUpPreconditioner(method, choice, preconditionerOptions, options);
  const parts = { kind, method, isDirect: isDirect(kind, name), ...preconditioning };
  if (parts.isDirect && choice !== undefined) {
    const message =
      'The method "direct" chooses its own factorization, and takes no preconditioner.';
    throw new KrylovError("unsupported", message, { option: "preconditioner" });
  }
  const needs = method ?? {
    name: parts.isDirect ? "direct" : CALLS[kind],
    requires: { adjoint: kind !== "solver", entries: parts.isDirect },
    supports: { complex: true, distributed: !parts.isDirect },
    fitting: kind === "solver" ? undefined : fitting,
    readsEntries: true,
  };
  return Object.assign(parts, { needs, options, settings: check(parts, A, options) });
}

/**
 * The caller's A as an operator. If the solve outlives the call, a stored matrix with a product of its
 * own is replaced by its entries, which the system then copies.
 *
 * @param size The order of A if it is a bare function.
 */
export function operatorOf(
  kind: LinearKind,
  A: OperatorLike,
  size: number,
  outlivesCall: boolean,
): LinearOperator {
  const operator = asDenseOperator(A, "A", size);
  // The system of a fit copies a dense matrix as it is.
  if (kind === "least-squares" && (operator instanceof RowArray || operator instanceof DenseMatrix))
    return operator;
  const isStored =
    (outlivesCall && operator.attach && !operator.distribution) || operator instanceof RowArray;
  return isStored && operator.toCsr ? csrOperator(operator.toCsr()) : operator;
}
