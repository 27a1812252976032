import { complex } from "@krylov/core";
import type { Scalar } from "@krylov/core";
import { ROUNDING } from "@krylov/processes/kit";
import { eliminate, product, quotient, transformPair } from "./row-operation.js";
import type { Factorization, RowOperation } from "./row-operation.js";

/** Column m of the triangular factor, and what it means for H·y = β·e₁. */
export interface ReducedColumn {
  /** The entries that may be nonzero above the diagonal, ending next to it. */
  readonly above: readonly Scalar[];
  readonly operation: RowOperation;
  /** Entry m of the transformed right-hand side, which no later column changes. */
  readonly rhs: Scalar;
  /** Entry m + 1. With rotations, its size is the least-squares residual. */
  readonly rest: Scalar;
  /** The last entry of the solution of the square system, unless that is singular. */
  readonly galerkin?: Scalar;
  /** The residual of that solution; without one, the size of `rest`. */
  readonly galerkinNorm: number;
}

/** Makes a banded or full Hessenberg matrix triangular, column by column. */
export class HessenbergReduction {
  private readonly factorization: Factorization;
  private readonly operations: RowOperation[] = [];
  private xi: Scalar;
  private norm = 0;

  constructor(factorization: Factorization, beta: number) {
    this.factorization = factorization;
    this.xi = beta;
  }

  /** Takes the next column, which may be one entry longer than the last. It fails on a zero pivot. */
  push(entries: readonly Scalar[], below: number): ReducedColumn | undefined {
    const { operations, xi } = this;
    // Interchanges and rotations fill in one entry above the band.
    const reach = entries.length - Number(this.factorization === "lu");
    if (operations.length > reach) operations.splice(0, operations.length - reach);
    const u = operations.length < entries.length ? entries.slice() : [0, ...entries];
    for (let i = 0; i < operations.length; i++) transformPair(operations[i], u, i);
    const diagonal = u.pop() as Scalar;

    let norm = Math.max(this.norm, below);
    for (let i = 0; i < entries.length; i++) norm = Math.max(norm, complex.abs(entries[i]));
    this.norm = norm;
    const tiny = ROUNDING * this.norm;
    const operation = eliminate(this.factorization, diagonal, below);
    if (complex.abs(operation.pivot) <= tiny && tiny < Infinity) return undefined;
    operations.push(operation);
    const rest = (this.xi = product(operation.c, xi));
    const galerkin = complex.abs(diagonal) <= tiny ? undefined : quotient(xi, diagonal);
    const galerkinNorm = galerkin === undefined ? complex.abs(rest) : below * complex.abs(galerkin);
    return { above: u, operation, rhs: product(operation.a, xi), rest, galerkin, galerkinNorm };
  }
}
