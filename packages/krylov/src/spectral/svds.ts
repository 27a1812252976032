import { KrylovError } from "@krylov/core";
import type {
  Columns,
  EigenMethod,
  EigenMethods,
  EigenOptions,
  EigenResult,
  MassLike,
  MatrixLike,
  SpectralMethod,
  SvdMethod,
  SvdMethods,
  SvdOptions,
  SvdResult,
} from "@krylov/core";
import { eigenOptions, runAsync, runSpectral, runToEnd, svdOptions } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { automaticEigen, automaticSvd } from "@krylov/svd/internal";
import { checkAutoOptions, optionsOf } from "../call-options.js";
import type { AutoOptions, NamedMethod, PreconditionerChoice } from "../options.js";
import { checkShift, registry, withPreconditioner } from "./request.js";

/** The options of `svds`. `Own` stands for those of a method that is passed as a value. */
export type SvdsOptions<Own = object> = SvdOptions &
  (AutoOptions | NamedMethod<SvdMethods> | ({ method: SvdMethod<Own> } & Partial<NoInfer<Own>>));

/** What the automatic choice of `eigsh` takes beside `memoryBudget`. */
export interface EigshProblem {
  /** The M of K·x = λ·M·x: a positive definite matrix or operator, or the diagonal of a lumped mass. */
  mass?: MassLike;
  /** Find the k values nearest to this. It needs the entries of A. */
  shift?: number;
}

/** The options of `eigsh`. `Own` stands for those of a method that is passed as a value. */
export type EigshOptions<Own = object> = EigenOptions &
  (
    | (AutoOptions & EigshProblem & PreconditionerChoice)
    | NamedMethod<EigenMethods>
    | ({ method: "lobpcg" } & Omit<EigenMethods["lobpcg"], "preconditioner"> & PreconditionerChoice)
    | ({ method: EigenMethod<Own> } & Partial<NoInfer<Own>>)
  );

const CALLS = { svd: "svds", eigen: "eigsh" } as const;

function lookUp(kind: "svd" | "eigen", choice: unknown): SpectralMethod {
  if (choice === "auto") return kind === "svd" ? automaticSvd : automaticEigen;
  const method = (
    typeof choice === "string" ? registry.get(kind, choice) : choice
  ) as SpectralMethod | null;
  if (method?.kind === kind) return method;
  const message = `The method of ${CALLS[kind]} must be "auto", a name or a method of the kind "${kind}".`;
  throw new KrylovError("invalid-option", message, { option: "method" });
}

function* run<Result>(
  kind: "svd" | "eigen",
  A: MatrixLike,
  k: number,
  given?: object,
): Work<Result> {
  const { method: choice = "auto", ...stated } = optionsOf(CALLS[kind], given);
  const method = lookUp(kind, choice);
  const isPreconditioned =
    kind === "eigen" && (choice === "auto" || method.supports.preconditioner);
  const options = isPreconditioned ? yield* withPreconditioner(A, stated) : stated;
  if (kind === "eigen" && choice === "auto") checkShift(options);
  const shared = kind === "svd" ? svdOptions : eigenOptions;
  if (choice === "auto") checkAutoOptions(CALLS[kind], kind, options, shared, method.options);
  const result = yield* runSpectral(method, A, k, options);
  // A plugin's method may return plain columns.
  const dense = (columns: Columns): DenseMatrix => DenseMatrix.adopt(columns);
  const vectors =
    "u" in result ? { u: dense(result.u), v: dense(result.v) } : { vectors: dense(result.vectors) };
  return { ...result, ...vectors } as Result;
}

/**
 * The k largest or smallest singular values of A, with their vectors. Repeated values are returned as
 * often as they occur. Without a `method` it chooses one by size, k, `which`, tolerance and memory.
 *
 * @example
 * const { values, u, v } = svds(A, 10);
 */
export function svds<Own = object>(
  A: MatrixLike,
  k: number,
  options?: SvdsOptions<Own>,
): SvdResult<DenseMatrix> {
  return runToEnd(run("svd", A, k, options));
}

/**
 * k eigenvalues of a symmetric or Hermitian A, with their vectors: from the ends of the spectrum, or
 * nearest to a `shift`. With a `mass` M it solves A·x = λ·M·x. Without a `method` it chooses between
 * Lanczos's process, shift-invert and LOBPCG by their predicted cost.
 *
 * @example
 * const { values, vectors } = eigsh(A, 6, { which: "smallest" });
 */
export function eigsh<Own = object>(
  A: MatrixLike,
  k: number,
  options?: EigshOptions<Own>,
): EigenResult<DenseMatrix> {
  return runToEnd(run("eigen", A, k, options));
}

/** {@link svds} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function svdsAsync<Own = object>(
  A: MatrixLike,
  k: number,
  options?: SvdsOptions<Own>,
): Promise<SvdResult<DenseMatrix>> {
  return runAsync(run("svd", A, k, options), options?.signal);
}

/** {@link eigsh} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function eigshAsync<Own = object>(
  A: MatrixLike,
  k: number,
  options?: EigshOptions<Own>,
): Promise<EigenResult<DenseMatrix>> {
  return runAsync(run("eigen", A, k, options), options?.signal);
}
