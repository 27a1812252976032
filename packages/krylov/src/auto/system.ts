import { attachOperator, withArena } from "@krylov/core";
import type { CsrData, LinearOperator } from "@krylov/core";
import {
  checkEntries,
  csrOperator,
  DEFAULT_SEED,
  shiftEntries,
  spacesOf,
  widthOf,
} from "@krylov/core/internal";
import { shiftedOperator } from "@krylov/operators";
import { CsrMatrix } from "@krylov/sparse";
import { profileOf } from "./profile.js";
import type { Profile } from "./profile.js";
import { normOf } from "./vectors.js";

/** xᴴAy and (Ax)ᴴy may differ by this share of their typical size if A is to count as Hermitian. */
const SYMMETRY_TOLERANCE = 1e-9;

/** The square matrix A − shift·I, and what has been found out about it. */
export class System {
  readonly operator: LinearOperator;
  readonly size: number;
  /** The bytes of one vector. */
  readonly vectorBytes: number;
  /** Absent while only products are known. */
  entries?: CsrData;
  /** The products that finding out took and that no result has counted yet. */
  private products = 0;
  private knownProfile?: Profile;
  private sampled?: { readonly hermitian: boolean; readonly norm: number };

  constructor(A: LinearOperator, shift: number) {
    this.size = A.rows;
    this.vectorBytes = 8 * widthOf(A.field) * A.rows;
    const given = A.distribution ? undefined : A.toCsr?.();
    if (given) {
      checkEntries(given);
      this.entries = shift === 0 ? given : shiftEntries(given, shift);
      this.operator = csrOperator(this.entries);
    } else this.operator = shift === 0 ? A : shiftedOperator(A, shift);
  }

  profile(entries: CsrData): Profile {
    return (this.knownProfile ??= profileOf(entries));
  }

  get hermitian(): boolean {
    if (this.entries) return this.profile(this.entries).hermitian;
    return this.operator.hermitian ?? this.sample().hermitian;
  }

  /** ‖A·x‖/‖x‖ for a random x. */
  get typicalNorm(): number {
    return this.sample().norm;
  }

  /** Hands over the count of products for a result. */
  takeProducts(): number {
    const { products } = this;
    this.products = 0;
    return products;
  }

  /** Aᴴ·y, if A is Hermitian or has an adjoint. */
  adjointTimes(y: Float64Array): Float64Array {
    const A = this.entries ? csrOperator(this.entries) : this.operator;
    this.products++;
    return withArena((arena) => {
      const out = arena.float64(y.length);
      attachOperator(arena, A, !this.hermitian).apply(arena.copy(y), out);
      return out.slice();
    });
  }

  /** About the error with which b − A·x is computed. */
  roundingLevel(x: Float64Array): number {
    if (this.operator.distribution) return 0;
    if (!this.entries) return Number.EPSILON * this.typicalNorm * normOf(x);
    const { rows, field, rowPointers, columnIndices, values } = this.entries;
    const width = widthOf(field);
    const size = (v: Float64Array, k: number): number =>
      Math.abs(v[width * k]) + (width === 2 ? Math.abs(v[2 * k + 1]) : 0);
    const sums = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        sums[i] += size(values, k) * size(x, columnIndices[k]);
      }
    }
    return Number.EPSILON * normOf(sums);
  }

  /** Reads the entries by one product for each column, unless there are more than `most`. */
  readEntries(most: number): CsrData | undefined {
    const { size: n, operator } = this;
    const width = widthOf(operator.field);
    const [rows, columns, values]: number[][] = [[], [], []];
    this.entries ??= withArena((arena) => {
      const product = attachOperator(arena, operator);
      const [unit, column] = [arena.float64(width * n), arena.float64(width * n)];
      for (let j = 0; j < n; j++) {
        unit[width * j] = 1;
        product.apply(unit, column);
        unit[width * j] = 0;
        this.products++;
        for (let i = 0; i < n; i++) {
          if (column[width * i] === 0 && column[width * i + width - 1] === 0) continue;
          rows.push(i);
          columns.push(j);
          for (let c = 0; c < width; c++) values.push(column[width * i + c]);
        }
        if (rows.length > most) return undefined;
      }
      if (!values.every(Number.isFinite)) return undefined;
      return CsrMatrix.fromTriplets(n, n, rows, columns, values, operator.field);
    });
    return this.entries;
  }

  private sample(): { hermitian: boolean; norm: number } {
    return (this.sampled ??= withArena((arena) => {
      const { domain: space } = spacesOf(arena, this.operator);
      const product = attachOperator(arena, this.operator);
      const [x, y, Ax, Ay] = [space.create(), space.create(), space.create(), space.create()];
      space.randomize(x, DEFAULT_SEED);
      space.randomize(y, DEFAULT_SEED + 1);
      product.apply(x, Ax);
      product.apply(y, Ay);
      this.products += 2;
      const gap = Math.abs(space.dot(x, Ay) - space.dot(Ax, y));
      const size = space.norm(Ax);
      return { hermitian: gap <= SYMMETRY_TOLERANCE * size, norm: size / space.norm(x) };
    }));
  }
}
