import { KrylovError } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { adjointCsr, stageCsr } from "@krylov/kernels/sparse";
import { attachOperator } from "../operator/attach.js";
import { stagedProduct } from "../operator/csr.js";
import { entriesOf, hasAdjoint } from "../operator/input.js";
import { asymmetryError, inspect } from "../operator/inspect.js";
import type { CsrData, LinearOperator, Product, Products } from "../operator/types.js";
import type { Entry } from "../plugin/entry.js";
import { DEFAULT_SEED } from "../random.js";
import { alone } from "../space/communicator.js";
import { SpaceOperator } from "../space/space-operator.js";
import { VectorSpace } from "../space/vector-space.js";
import { operatorExponent } from "./scaling.js";

/** A checked operator on the kernels, scaled so that no recurrence overflows. */
export interface PreparedOperator {
  /** 2⁻ᵉ·(A − shift·I), where e is `exponent`. */
  readonly A: SpaceOperator;
  /** Zero unless ‖A‖ is extreme. */
  readonly exponent: number;
  /** The Frobenius norm of the scaled matrix, without its shift; for an operator, a lower bound. */
  readonly norm: number;
}

/** What {@link prepareOperator} needs to know of the problem. */
export interface Preparation {
  readonly shift?: number;
  /** A size, such as a damping parameter, that the scaling must also bring into range. */
  readonly floor?: number;
  /** A better way to both products with a staged matrix than a stored transpose, if it has one. */
  readonly products?: (arena: Arena, staged: CsrData) => Products | undefined;
  /** For an inspected A, the products that the caller keeps. The adjoint is asked for at its first use. */
  readonly kept?: { forward(): Product; adjoint(): Product };
}

/** The method that an operator is prepared for. */
export type Consumer = Pick<Entry, "name" | "requires" | "supports">;

/** Throws if A is of a kind that the method cannot work on. */
export function checkCapabilities(A: LinearOperator, { name, requires, supports }: Consumer): void {
  const place = { argument: "A" };
  if (A.field === "complex" && !supports.complex) {
    throw new KrylovError("unsupported", `${name} does not support complex problems.`, place);
  }
  if (A.distribution && !supports.distributed) {
    throw new KrylovError("unsupported", `${name} cannot run on a distributed matrix.`, place);
  }
  if (requires.entries && !A.toCsr) entriesOf(A, name);
  if (requires.adjoint && !hasAdjoint(A)) {
    const advice =
      A.rows === A.cols ? " For a square system, gmres and bicgstab do without it." : "";
    const message = `${name} needs products with Aᴴ, and A has no applyAdjoint.${advice}`;
    throw new KrylovError("missing-adjoint", message, place);
  }
}

/** The spaces of x and of A·x. */
export function spacesOf(
  arena: Arena,
  A: LinearOperator,
): { domain: VectorSpace; range: VectorSpace } {
  const { cols, rows, communicator } = A.distribution ?? {};
  return {
    domain: new VectorSpace(arena, A.cols, A.field, cols, communicator),
    range: new VectorSpace(arena, A.rows, A.field, rows, communicator),
  };
}

/** Checks A against what a method needs, and puts it on the kernels of `arena`. */
export function prepareOperator(
  arena: Arena,
  A: LinearOperator,
  method: Consumer,
  { shift = 0, floor = 0, products, kept }: Preparation = {},
): PreparedOperator {
  checkCapabilities(A, method);
  const { domain, range } = spacesOf(arena, A);
  const { symmetric, adjoint: needsAdjoint } = method.requires;
  const tally = { count: 0 };
  let product: Product;
  let transposed: Product | undefined;
  let norm: number;

  if (A.toCsr && !A.attach) {
    const entries = A.toCsr();
    const inspection = inspect(arena, entries);
    // The product frees the arrays that it is given, and the caller's inspection must keep its own.
    const staged = inspection === entries ? stageCsr(arena, inspection) : inspection;
    norm = inspection.norm;
    const asymmetry = symmetric && inspection.asymmetry;
    if (asymmetry) throw asymmetryError(staged, asymmetry, method.name);
    const both = products?.(arena, staged);
    if (both) {
      product = both.forward;
      transposed = both.adjoint;
    } else if (kept) product = kept.forward();
    else {
      const stagedAdjoint = needsAdjoint && !symmetric ? adjointCsr(arena, staged) : undefined;
      product = stagedProduct(arena, staged);
      transposed = stagedAdjoint && stagedProduct(arena, stagedAdjoint);
    }
  } else {
    const inspected = A.inspect?.(symmetric ? method.name : undefined);
    product = attachOperator(arena, A);
    if (needsAdjoint && !A.hermitian) transposed = attachOperator(arena, A, true);
    norm = inspected ?? probeNorm(product, domain, range);
    if (inspected === undefined) tally.count++;
  }

  const exponent = operatorExponent(Math.max(norm || 0, Math.abs(shift), floor));
  const factor = 2 ** -exponent;
  const adjoint = (): Product =>
    transposed ??
    (symmetric || A.hermitian ? product : (kept?.adjoint() ?? attachOperator(arena, A, true)));
  return {
    A: new SpaceOperator({ domain, range, product, adjoint, factor, shift, tally }),
    exponent,
    norm: Number.isFinite(norm) ? norm * factor : 0,
  };
}

/** ‖A·x‖/‖x‖ for a random x. */
function probeNorm(product: Product, domain: VectorSpace, range: VectorSpace): number {
  const x = domain.create();
  const y = range.create();
  domain.randomize(x, DEFAULT_SEED);
  product.apply(x, y);
  const norm = range.norm(y) / domain.norm(x);
  domain.release(x, y);
  return norm;
}

/**
 * Puts M⁻¹ on the kernels, scaled by 2^exponent to match a scaled A. If its first product shows that
 * it is still of extreme size, that is scaled away too: Krylov iterates do not depend on the factor.
 */
export function preparePreconditioner(
  M: LinearOperator,
  space: VectorSpace,
  exponent: number,
): SpaceOperator {
  const name = "preconditioner";
  if (M.rows !== space.dimension || M.cols !== space.dimension) {
    const message = `The preconditioner is ${M.rows}×${M.cols}, but ${space.dimension}×${space.dimension} is needed.`;
    throw new KrylovError("size-mismatch", message, { option: name });
  }
  if ((M.field ?? "real") !== space.field) {
    const message = `The preconditioner is ${M.field ?? "real"}, but A is ${space.field}. Pass the real one through complexOperator.`;
    throw new KrylovError("unsupported", message, { option: name });
  }

  if (space.communicator !== alone) {
    space.communicator.agree(() => {
      // A function is applied to whatever part it is given, but a matrix has a size of its own.
      const isFixed = M.attach !== undefined || M.toCsr !== undefined;
      if (!isFixed || (M.distribution?.rows.count ?? M.rows) === space.share.count) return;
      const message = "The preconditioner is not distributed as A is.";
      throw new KrylovError("size-mismatch", message, { option: name });
    });
  }

  let factor: number | undefined;
  const rescale = (x: Float64Array, y: Float64Array): number => {
    if (factor === undefined) {
      const gain = space.norm(y) / space.norm(x);
      if (!(gain > 0)) return 1;
      const matched = Math.abs(Math.log2(gain) + exponent) <= 100 && Math.abs(exponent) <= 1000;
      factor = 2 ** (matched ? exponent : -operatorExponent(gain));
    }
    if (factor !== 1) space.scale(y, factor, y);
    return factor;
  };
  const attach = (adjoint: boolean): Product => {
    const raw = attachOperator(space.arena, M, adjoint, name);
    const { applyDot } = raw;
    return {
      apply(x, y) {
        raw.apply(x, y);
        rescale(x, y);
      },
      applyDot: applyDot && ((x, y) => applyDot.call(raw, x, y) * rescale(x, y)),
    };
  };
  const product = attach(false);
  const adjoint = (): Product => (M.hermitian ? product : attach(true));
  return new SpaceOperator({ domain: space, range: space, product, adjoint });
}
