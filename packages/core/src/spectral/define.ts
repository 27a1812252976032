import { runToEnd } from "../driver/run.js";
import type { MatrixLike } from "../operator/types.js";
import { defineEntry } from "../plugin/entry.js";
import { runSpectral } from "./drive.js";
import type { SpectralPolicy } from "./drive.js";
import type { SpectralDefinition, SpectralMethod } from "./method.js";
import type { EigenOptions, SvdOptions } from "./options.js";
import type { Columns, EigenResult, SvdResult } from "./result.js";

/** A method for k singular triplets: a function, and its own registry entry. */
export interface SvdMethod<
  Options = Record<string, unknown>,
  Matrix extends Columns = Columns,
> extends SpectralMethod<"svd"> {
  (A: MatrixLike, k: number, options?: SvdOptions & Partial<Options>): SvdResult<Matrix>;
}

/** A method for k eigenpairs of a Hermitian matrix: a function, and its own registry entry. */
export interface EigenMethod<
  Options = Record<string, unknown>,
  Matrix extends Columns = Columns,
> extends SpectralMethod<"eigen"> {
  (A: MatrixLike, k: number, options?: EigenOptions & Partial<Options>): EigenResult<Matrix>;
}

/** The options of each method for singular values, by name. A plugin adds its own by merging. */
export interface SvdMethods {}

/** The options of each method for eigenvalues, by name. A plugin adds its own by merging. */
export interface EigenMethods {}

declare module "../plugin/registry.js" {
  interface EntryTypes {
    svd: SvdMethod;
    eigen: EigenMethod;
  }
}

function define<Options>(kind: "svd" | "eigen", definition: SpectralDefinition<Options>): unknown {
  const call = (A: MatrixLike, k: number, options?: object): unknown =>
    runToEnd(runSpectral(method, A, k, options));
  const body = Object.assign(call, { definition: definition as SpectralMethod["definition"] });
  const method: SpectralMethod = defineEntry(kind, definition, body);
  return method;
}

/** Makes a method for singular values. The driver adds checks, scaling, signs and the result. */
export function defineSvd<Options = object, Matrix extends Columns = Columns>(
  definition: SpectralDefinition<Options, Matrix>,
): SvdMethod<Options, Matrix> {
  const requires = { ...definition?.requires, adjoint: true };
  return define("svd", { ...definition, requires }) as SvdMethod<Options, Matrix>;
}

/** Makes a method for the eigenvalues of a Hermitian matrix. */
export function defineEigen<Options = object, Matrix extends Columns = Columns>(
  definition: SpectralDefinition<Options, Matrix>,
): EigenMethod<Options, Matrix> {
  const requires = { ...definition?.requires, symmetric: true };
  return define("eigen", { ...definition, requires }) as EigenMethod<Options, Matrix>;
}

/** Makes an automatic choice, which is called like a method of its kind. */
export function definePolicy<Kind extends "svd" | "eigen", Options, Matrix extends Columns>(
  kind: Kind,
  policy: SpectralPolicy<Options, Matrix>,
): Kind extends "svd" ? SvdMethod<Options, Matrix> : EigenMethod<Options, Matrix> {
  const definition = policy as unknown as SpectralDefinition<Options, Matrix>;
  return (kind === "svd" ? defineSvd(definition) : defineEigen(definition)) as never;
}
