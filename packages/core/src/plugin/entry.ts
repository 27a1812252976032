import { KrylovError } from "@krylov/kernels";
import type { OptionSpecs } from "./options.js";

/** What an entry needs of A. */
export interface Requirements {
  /** A = Aᴴ. A matrix that is not is refused. */
  readonly symmetric?: boolean;
  /** A is definite; for a nonsymmetric method, its Hermitian part is. */
  readonly definite?: boolean;
  /** Products with Aᴴ. */
  readonly adjoint?: boolean;
  /** The entries of A, and not only products. */
  readonly entries?: boolean;
  /** b lies in the range of A. */
  readonly consistent?: boolean;
  /** Anything else, in words. The conformance suite then takes a refusal or a failure as an answer. */
  readonly structure?: string;
}

/** What an entry can do beyond a real, serial, unpreconditioned problem. */
export interface Support {
  readonly complex?: boolean;
  readonly preconditioner?: boolean;
  /** Vectors split across processes. */
  readonly distributed?: boolean;
}

/** What an author states about an entry. */
export interface Description<Options> {
  readonly name: string;
  /** One line on what it does. */
  readonly summary: string;
  /** When to choose it. A classic method names its weakness and its replacement. */
  readonly advice?: string;
  /** The paper that it comes from. */
  readonly reference?: string;
  /** `"recommended"` unless stated. */
  readonly tier?: "recommended" | "classic";
  readonly requires?: Requirements;
  readonly supports?: Support;
  /** The memory that it takes, in words. */
  readonly storage?: string;
  readonly options?: OptionSpecs<Options>;
}

/** What every entry of a registry tells about itself. */
export interface Entry<Kind extends string = string> {
  readonly kind: Kind;
  readonly name: string;
  readonly summary: string;
  readonly advice?: string;
  readonly reference?: string;
  readonly tier: "recommended" | "classic";
  readonly requires: Requirements;
  readonly supports: Support;
  readonly storage?: string;
  /** Its own options, beside those that its kind shares. */
  readonly options: OptionSpecs;
}

/** Gives `body`, a function or an object, the metadata that makes it an entry of a registry. */
export function defineEntry<Kind extends string, Options, Body extends object>(
  kind: Kind,
  description: Description<Options>,
  body: Body,
): Body & Entry<Kind> {
  const { name, summary, advice, reference, storage } = description ?? {};
  const { tier = "recommended", requires = {}, supports = {}, options = {} } = description ?? {};
  if (typeof name !== "string" || name === "" || typeof summary !== "string") {
    throw new KrylovError("invalid-argument", `A ${kind} needs a name and a summary.`);
  }
  Object.defineProperty(body, "name", { value: name, enumerable: true });
  const metadata = { kind, summary, advice, reference, tier, requires, supports, storage, options };
  return Object.assign(body, metadata) as Body & Entry<Kind>;
}
