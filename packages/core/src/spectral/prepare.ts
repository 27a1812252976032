import { KrylovError } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { adjointCsr, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import { prepareOperator } from "../driver/prepare.js";
import { timesPower } from "../driver/scaling.js";
import { DenseTable } from "../matrix/dense-table.js";
import { stagedProduct } from "../operator/csr.js";
import { findStagedAsymmetry, inspect } from "../operator/inspect.js";
import type { Inspection } from "../operator/inspect.js";
import { oneCopy, suitsOneCopy } from "../operator/one-copy.js";
import type { CsrData, LinearOperator, Products } from "../operator/types.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector } from "../space/vector-space.js";
import type { Subject } from "./certify.js";
import { hermitianPart } from "./entries.js";
import { Mass } from "./mass.js";
import type { MassLike } from "./mass.js";
import type { SpectralContext, SpectralMethod } from "./method.js";
import { magnitudeOf } from "./rounding.js";

type Normal = SpectralContext["normal"];

/** An operator with a faster way than two products to the smaller of AᴴA and AAᴴ. */
export interface WithNormalProduct extends LinearOperator {
  normalProduct?(expected: number): Products["normal"];
}

/** A checked problem on the kernels. `A` is the caller's over 2^`exponent`, and is never wide. */
export interface SpectralProblem extends Subject {
  readonly source: LinearOperator;
  readonly normal: Normal;
  readonly exponent: number;
  /** The caller's values are 2^`valueExponent` times those of this problem. */
  readonly valueExponent: number;
  /** `A` is the adjoint of the caller's matrix. */
  readonly isWide: boolean;
  /** The caller's matrix was symmetric only to single precision. */
  readonly isAveraged: boolean;
  /** The entries of an eigenproblem, in the caller's units. */
  readonly entries?: Inspection;
  /** A lower bound on ‖A‖₂. */
  readonly norm: number;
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
function prepareProducts(
  arena: Arena,
  source: LinearOperator,
  method: SpectralMethod,
  count: number,
): { A: SpaceOperator; normal: Normal; exponent: number } {
  let operator = source;
  // A search takes about this many steps.
  let fused = (source as WithNormalProduct).normalProduct?.(3 * count + 40);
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

/** Checks A and the mass against what a method needs, and puts them on the kernels of `arena`. */
export function prepareSpectral(
  arena: Arena,
  source: LinearOperator,
  method: SpectralMethod,
  settings: Readonly<Record<string, unknown>>,
  usesQuotients: boolean,
): SpectralProblem {
  const { kind, name, definition } = method;
  const isStored = kind === "eigen" && !source.distribution;
  const stored = isStored ? source.toCsr?.() : undefined;
  const { matrix: entries, isAveraged = false } = stored ? hermitianPart(arena, stored, name) : {};
  const table = kind === "svd" && usesQuotients ? DenseTable.of(arena, source) : undefined;
  const operator = table ?? (entries && (isAveraged || !source.attach) ? entries : source);
  const { A, normal, exponent } = prepareProducts(arena, operator, method, settings.k as number);

  const given = definition.generalized ? (settings.mass as MassLike | undefined) : undefined;
  if (given && source.distribution) {
    const message = `${name} cannot take a mass with a distributed matrix.`;
    throw new KrylovError("unsupported", message, { option: "mass" });
  }
  const mass = given && new Mass(A.domain, given);
  let norm = entries ? timesPower(A.domain.largest(entries.values), -exponent) : 0;
  if (mass) {
    const [x, y] = [A.domain.create(), A.domain.create()];
    A.domain.randomize(x, settings.seed as number);
    norm = Math.max(norm, A.applyNorm(x, y) / A.domain.norm(x) || 0);
    A.domain.release(x, y);
  }
  const isWide = source.rows < source.cols;
  const own = magnitudeOf(operator);
  return {
    ...{
      kind,
      source,
      A,
      normal,
      exponent,
      entries,
      mass,
      norm,
      isWide,
      isAveraged,
      usesQuotients,
    },
    applyMany:
      table && exponent === 0
        ? (vectors, images, adjoint) => {
            A.tally.count += vectors.length;
            table.applyMany(vectors, images, adjoint !== isWide);
          }
        : undefined,
    space: mass?.space ?? A.domain,
    range: A.range,
    valueExponent: exponent - 2 * (mass?.exponent ?? 0),
    magnitude: own && ((u, v) => timesPower(isWide ? own(v, u) : own(u, v), -exponent)),
  };
}
