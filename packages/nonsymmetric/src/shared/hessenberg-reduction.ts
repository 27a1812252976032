import { complex } from "@krylov/core";
import type { Complex } from "@krylov/core";
import { ROUNDING } from "@krylov/processes/internal";
import { eliminate, transformPair, ZERO } from "./row-operation.js";
import type { Factorization, RowOperation } from "./row-operation.js";

/** Column m of the triangular factor, and what it means for H·y = β·e₁. */
export interface ReducedColumn {
  /** The entries that may be nonzero above the diagonal, ending next to it. */
  readonly above: readonly Complex[];
  readonly operation: RowOperation;
  /** Entry m of the transformed right-hand side, which no later column changes. */
  readonly rhs: Complex;
  /** Entry m + 1. With rotations, its size is the least-squares residual. */
  readonly rest: Complex;
  /** The last entry of the solution of the square system, unless that is singular. */
  readonly galerkin?: Complex;
  /** The residual of that solution; without one, the size of `rest`. */
  readonly galerkinNorm: number;
}

/** Makes a banded or full Hessenberg matrix triangular, column by column. */
export class HessenbergReduction {
  private readonly factorization: Factorization;
  private readonly operations: RowOperation[] = [];
  private xi: Complex;
  private norm = 0;

  constructor(factorization: Factorization, beta: number) {
    this.factorization = factorization;
    this.xi = complex.of(beta);
  }

  /** Takes the next column, which may be one entry longer than the last. It fails on a zero pivot. */
  push(entries: readonly Complex[], below: number): ReducedColumn | undefined {
    const { operations, xi } = this;
    // Interchanges and rotations fill in one entry above the band.
    const reach = entries.length - Number(this.factorization === "lu");
    operations.splice(0, operations.length - reach);
    const u = operations.length < entries.length ? [...entries] : [ZERO, ...entries];
    operations.forEach((G, i) => transformPair(G, u, i));
    const diagonal = u.pop() as Complex;

    this.norm = entries.reduce(
      (most, h) => Math.max(most, complex.abs(h)),
      Math.max(this.norm, below),
    );
    const tiny = ROUNDING * this.norm;
    const operation = eliminate(this.factorization, diagonal, below);
    if (complex.abs(operation.pivot) <= tiny && tiny < Infinity) return undefined;
    operations.push(operation);
    const rest = (this.xi = complex.mul(operation.c, xi));
    const galerkin = complex.abs(diagonal) <= tiny ? undefined : complex.div(xi, diagonal);
    const galerkinNorm = galerkin ? below * complex.abs(galerkin) : complex.abs(rest);
    return { above: u, operation, rhs: complex.mul(operation.a, xi), rest, galerkin, galerkinNorm };
  }
}
