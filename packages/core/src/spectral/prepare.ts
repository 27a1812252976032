import type { Arena } from "@krylov/kernels";
import { adjointCsr, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import { prepareOperator } from "../driver/prepare.js";
import { stagedProduct } from "../operator/csr.js";
import { findStagedAsymmetry, inspect } from "../operator/inspect.js";
import { oneCopy, suitsOneCopy } from "../operator/one-copy.js";
import type { CsrData, LinearOperator, Products } from "../operator/types.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector } from "../space/vector-space.js";
import type { SpectralContext, SpectralMethod } from "./method.js";

type Normal = SpectralContext["normal"];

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
    const entries = source.toCsr();
    const inspection = inspect(arena, entries);
    const staged = inspection === entries ? stageCsr(arena, inspection) : inspection;
    const { norm } = inspection;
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
