import { entriesOf, KrylovError, weightRows } from "@krylov/core";
import type {
  LinearMethod,
  LinearOperator,
  OperatorLike,
  PreconditionerFactory,
} from "@krylov/core";
import {
  csrOperator,
  leastSquaresOptions,
  shiftEntries,
  solverOptions,
} from "@krylov/core/internal";
import { checkAutoOptions, optionsOf } from "./call-options.js";
import { registry } from "./registry.js";

export type LinearKind = LinearMethod["kind"];

/** A call of `solve` or `lstsq`, with its names looked up. */
export interface Request {
  readonly kind: LinearKind;
  readonly A: LinearOperator;
  /** Absent for `"auto"`. */
  readonly method?: LinearMethod;
  /** Built already if it was named. `"none"` forbids one, and absent leaves the choice open. */
  readonly preconditioner?: OperatorLike | "none";
  /** The other options, unchecked. */
  readonly options: Readonly<Record<string, unknown>>;
}

const CALLS = { solver: "solve", "least-squares": "lstsq" } as const;

function lookUpMethod(kind: LinearKind, method: unknown): LinearMethod | undefined {
  if (method === undefined || method === "auto") return undefined;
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
  A: LinearOperator,
  method: LinearMethod | undefined,
  choice: unknown,
  own: unknown,
  { shift, weights, damp }: Record<string, unknown>,
): Request["preconditioner"] {
  if (choice === null) {
    const message = 'preconditioner must not be null. Leave it out, or pass "none".';
    throw new KrylovError("invalid-option", message, { option: "preconditioner" });
  }
  const named = typeof choice === "string" && choice !== "none";
  const factory = (named ? registry.get("preconditioner", choice) : choice) as
    PreconditionerFactory | undefined;
  if (factory?.kind !== "preconditioner") {
    if (own === undefined) return choice as Request["preconditioner"];
    const message = "preconditionerOptions needs a preconditioner that is given by name.";
    throw new KrylovError("invalid-option", message, { option: "preconditionerOptions" });
  }
  const shifted =
    Number.isFinite(shift) && shift !== 0 && A.rows === A.cols && factory.requires.entries;
  const target = shifted
    ? csrOperator(shiftEntries(entriesOf(A, factory.name), shift as number))
    : weights === undefined
      ? A
      : weightRows(A, weights as ArrayLike<number>);
  // A least-squares preconditioner that can serve either side is told which one the method needs.
  const side =
    method?.kind === "least-squares" && "approximates" in factory.options
      ? { approximates: method.definition.preconditions ?? "AᴴA" }
      : {};
  const damping = "damp" in factory.options ? { damp } : {};
  return factory(target, { ...side, ...damping, ...(own as object) });
}

const SHARED = { solver: solverOptions, "least-squares": leastSquaresOptions };
const AUTO_ONLY = { preconditionerOptions: {}, memoryBudget: {} };

/** Refuses an option that belongs to the other of the two calls. */
function checkCall(kind: LinearKind, options: Record<string, unknown>): void {
  const other = kind === "solver" ? "least-squares" : "solver";
  for (const option in options) {
    if (options[option] === undefined || option in SHARED[kind] || !(option in SHARED[other]))
      continue;
    const message = `${CALLS[kind]} has no option "${option}". It belongs to ${CALLS[other]}.`;
    throw new KrylovError("unknown-option", message, { option });
  }
}

/** Looks up the method, and builds a preconditioner that is given by name. */
export function resolveRequest(kind: LinearKind, A: LinearOperator, given?: object): Request {
  const {
    method: name,
    preconditioner: choice,
    preconditionerOptions,
    ...options
  } = optionsOf(CALLS[kind], given);
  const method = lookUpMethod(kind, name);
  if (!method) {
    checkCall(kind, options);
    checkAutoOptions(CALLS[kind], kind, options, SHARED[kind], AUTO_ONLY);
  }
  const preconditioner = lookUpPreconditioner(A, method, choice, preconditionerOptions, options);
  return { kind, A, method, preconditioner, options };
}
