import type { Arena } from "@krylov/kernels";
import { gramProducts } from "@krylov/kernels/gram";
import { adjointCsr, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import { prepareOperator } from "../driver/prepare.js";
import { stagedProduct } from "../operator/csr.js";
import { findStagedAsymmetry, inspectStaged } from "../operator/inspect.js";
import type { CsrData, LinearOperator, Product } from "../operator/types.js";
import type { SpaceOperator } from "../space/space-operator.js";
import { VectorSpace } from "../space/vector-space.js";
import type { Vector } from "../space/vector-space.js";
import type { SpectralContext, SpectralMethod } from "./method.js";

type Normal = SpectralContext["normal"];

/** The products with a matrix and its adjoint, and perhaps with the smaller of AᴴA and AAᴴ. */
interface Products {
  readonly forward: Product;
  readonly adjoint: Product;
  readonly normal?: Product["applyFused"];
}

/** Below this many entries, a matrix and its transpose both stay in the cache. */
const CACHED_ENTRIES = 200_000;

/** Whether one copy of the rows, with scattered sums, beats two sliced copies and their set-up. */
function suitsOneCopy({ rows, cols, field, values }: CsrData): boolean {
  const least = Math.max(CACHED_ENTRIES, 16 * Math.min(rows, cols), 4 * Math.max(rows, cols));
  return field === "real" && values.length >= least;
}

function oneCopy(arena: Arena, tall: CsrData): Products {
  const { apply, shares } = gramProducts(arena, tall);
  const space = new VectorSpace(arena, tall.cols);
  const summed =
    (twice: boolean): NonNullable<Product["applyFused"]> =>
    (x, y, alpha, beta, z, w) => {
      const parts = shares(x, twice);
      if (z) space.scale(y, beta, z);
      else space.zero(y);
      space.accumulate(
        y,
        alpha,
        parts,
        parts.map(() => 1),
      );
      return w ? space.dot(y, w) : 0;
    };
  const applyFused = summed(false);
  const adjoint: Product = { apply: (x, y) => void applyFused(x, y, 1, 0), applyFused };
  return { forward: { apply }, adjoint, normal: summed(true) };
}

function productsOf(arena: Arena, staged: CsrData): Products {
  const { rows, cols } = staged;
  if (rows === cols && !findStagedAsymmetry(arena, staged, 0)) {
    const product = stagedProduct(arena, staged);
    return { forward: product, adjoint: product };
  }
  if (rows >= cols && suitsOneCopy(staged)) return oneCopy(arena, staged);
  const transposed = adjointCsr(arena, staged);
  if (!suitsOneCopy(staged)) {
    return { forward: stagedProduct(arena, staged), adjoint: stagedProduct(arena, transposed) };
  }
  releaseCsr(arena, staged);
  const { forward, adjoint, normal } = oneCopy(arena, transposed);
  return { forward: adjoint, adjoint: forward, normal };
}

/** AᴴA by two products. */
function composed(A: SpaceOperator): Normal {
  let between: Vector | undefined;
  return {
    applyAdd(x, y, alpha, beta, z, w) {
      A.apply(x, (between ??= A.range.create()));
      return A.adjoint.applyAdd(between, y, alpha, beta, z, w);
    },
  };
}

/**
 * Checks and scales A, and turns it so that it is not wide. A few dozen steps often suffice here, so
 * set-up counts: a stored matrix is transposed only if that pays.
 */
export function prepareSpectral(
  arena: Arena,
  source: LinearOperator,
  method: SpectralMethod,
): { A: SpaceOperator; normal: Normal; exponent: number } {
  let operator = source;
  let fused: Products["normal"];
  if (method.kind === "svd" && source.toCsr && !source.attach && !source.distribution) {
    const staged = stageCsr(arena, source.toCsr());
    const norm = inspectStaged(arena, staged);
    const products = productsOf(arena, staged);
    const { rows, cols, field } = source;
    fused = products.normal;
    operator = {
      ...{ rows, cols, field, apply: products.forward.apply, applyAdjoint: products.adjoint.apply },
      toCsr: source.toCsr.bind(source),
      inspect: () => norm,
      attach: (_, adjoint) => (adjoint ? products.adjoint : products.forward),
    };
  }
  const { A: given, exponent } = prepareOperator(arena, operator, method);
  const A = source.rows < source.cols ? given.adjoint : given;
  const once = exponent === 0 ? fused : undefined;
  if (!once) return { A, normal: composed(A), exponent };
  const applyAdd: Normal["applyAdd"] = (x, y, alpha, beta, z, w) => {
    A.tally.count += 2;
    return once(x, y, alpha, beta, beta === 0 ? undefined : z, w);
  };
  return { A, normal: { applyAdd }, exponent };
}
