import { definePreconditioner, entriesOf } from "@krylov/core";
import type {
  CsrData,
  OptionSpecs,
  PreconditionerFactory,
  PreconditionerSetup,
} from "@krylov/core";
import { adjointEntries, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { attachFactors } from "@krylov/kernels/triangular";
import { CsrMatrix } from "@krylov/sparse";
import { incompleteLq } from "./gram-schmidt.js";
import type { IncompleteLq } from "./gram-schmidt.js";
import { attachScaled, inverseNorms, perDouble, unitRows } from "./rows.js";
import type { NormalOptions, UnitRows } from "./rows.js";

/** The options of {@link ilq} and {@link incompleteQr}. */
export interface IlqOptions {
  /** The most entries beside the diagonal in a row of L, or in a column of R. */
  triangleEntries: number;
  /** The most entries in a row of Q; for `incompleteQr`, in a column. */
  basisEntries: number;
  /** Put both factors in `info.factors`. */
  keepQ: boolean;
  /** Approximate the normal matrix plus damp²·I. */
  damp: number;
}

/** What {@link ilq} or {@link incompleteQr} did. */
export interface IlqInfo<Factors> {
  /** The entries of the triangular factor. */
  readonly entries: number;
  /** `entries` over the entries of A. */
  readonly fill: number;
  /** Rows or columns of A that were zero, or depended on earlier ones. */
  readonly replacedPivots: number;
  /** With `keepQ`. Their product approximates A; Q is only roughly orthogonal, and can be singular. */
  readonly factors?: Factors;
}

type Lq = { readonly L: CsrMatrix; readonly Q: CsrMatrix };
type Qr = { readonly Q: CsrMatrix; readonly R: CsrMatrix };

const options: OptionSpecs<IlqOptions> = {
  triangleEntries: {
    type: "integer",
    min: 0,
    max: Infinity,
    default: 30,
    summary: "The most entries beside the diagonal in a row of L, or in a column of R.",
  },
  basisEntries: {
    type: "integer",
    min: 1,
    max: Infinity,
    default: 30,
    summary: "The most entries in each vector of Q.",
  },
  keepQ: { type: "boolean", default: false, summary: "Put both factors in info.factors." },
  damp: {
    type: "number",
    min: 0,
    default: 0,
    summary: "Approximate the normal matrix plus damp²·I.",
  },
};

/** The factors of the rows as they were before scaling, with the first `cols` columns of Q. */
function unscaledFactors({ L, pivots, Q }: IncompleteLq, { norms }: UnitRows, cols: number): Lq {
  const width = widthOf(L.field);
  const assemble = (T: CsrData, count: number, triangular: boolean): CsrMatrix => {
    const [i, j, v]: number[][] = [[], [], []];
    for (let row = 0; row < T.rows; row++) {
      const factor = triangular ? norms[row] : 1;
      for (let k = T.rowPointers[row]; k < T.rowPointers[row + 1]; k++) {
        if (T.columnIndices[k] >= count) break;
        i.push(row);
        j.push(T.columnIndices[k]);
        for (let c = 0; c < width; c++) v.push(factor * T.values[width * k + c]);
      }
      if (!triangular) continue;
      i.push(row);
      j.push(row);
      v.push(...[factor * pivots[row], 0].slice(0, width));
    }
    return CsrMatrix.fromTriplets(T.rows, count, i, j, v, T.field);
  };
  return { L: assemble(L, L.cols, true), Q: assemble(Q, cols, false) };
}

function* setUp<Factors>(
  A: CsrData,
  approximates: NormalOptions["approximates"],
  { triangleEntries, basisEntries, keepQ, damp }: IlqOptions,
  present: (factors: Lq) => Factors,
): Work<PreconditionerSetup<IlqInfo<Factors>>> {
  const rows = unitRows(A, { approximates, damp });
  const lq = yield* incompleteLq(rows.B, triangleEntries, basisEntries);
  const { L, pivots } = lq;
  const width = widthOf(A.field);
  const entries = L.columnIndices.length + L.rows;
  const cols = approximates === "AAᴴ" ? A.cols : A.rows;
  const info = {
    entries,
    fill: entries / Math.max(1, A.columnIndices.length),
    replacedPivots: lq.replacedPivots + rows.emptyLines,
    ...(keepQ && { factors: present(unscaledFactors(lq, rows, cols)) }),
  };

  // M = L·Lᴴ, as a unit triangle and a diagonal.
  const unit = L.values.map((value, k) => value / pivots[L.columnIndices[Math.floor(k / width)]]);
  const inverseDiagonal = new Float64Array(width * L.rows);
  pivots.forEach((pivot, i) => (inverseDiagonal[width * i] = 1 / (pivot * pivot)));
  const factors = { inverseDiagonal, lower: { ...L, values: unit } };
  const scale = perDouble(inverseNorms(rows.norms), width);
  return {
    info,
    hermitian: true,
    attach: (arena) => attachScaled(arena, scale, attachFactors(arena, factors)),
  };
}

/**
 * Incomplete LQ: Gram-Schmidt on the rows of A, scaled to length 1, keeping the largest entries.
 * M = L·Lᴴ approximates AAᴴ, and exists for every A.
 *
 * @example
 * cgne(A, b, { preconditioner: ilq(A) });
 */
export const ilq: PreconditionerFactory<
  IlqOptions,
  IlqInfo<Lq>
> = /* @__PURE__ */ definePreconditioner<IlqOptions, IlqInfo<Lq>>({
  name: "ilq",
  summary: "Incomplete LQ factorization, for cgne and craig.",
  advice:
    "For indefinite, nonsymmetric systems on which ilu fails. With too few entries it can be worse than none.",
  reference: "Saad (1988), Algorithm 1",
  approximates: "AAᴴ",
  requires: { entries: true },
  supports: { complex: true },
  storage: "triangleEntries + 1 entries for each row",
  options,
  setUp: (A, given) => setUp(entriesOf(A, "ilq"), "AAᴴ", given, (factors) => factors),
});

/**
 * Incomplete QR, which is {@link ilq} of Aᴴ. M = Rᴴ·R approximates AᴴA, and exists for every A.
 *
 * @example
 * lsqr(A, b, { preconditioner: incompleteQr(A) });
 */
export const incompleteQr: PreconditionerFactory<
  IlqOptions,
  IlqInfo<Qr>
> = /* @__PURE__ */ definePreconditioner<IlqOptions, IlqInfo<Qr>>({
  name: "incompleteQr",
  summary: "Incomplete QR factorization, for least squares.",
  advice:
    "For ill-conditioned fits of full column rank. With too few entries it can be worse than none.",
  reference: "Saad (1988), §2.3",
  approximates: "AᴴA",
  requires: { entries: true },
  supports: { complex: true },
  storage: "triangleEntries + 1 entries for each column",
  options,
  setUp: (A, given) =>
    setUp(entriesOf(A, "incompleteQr"), "AᴴA", given, ({ L, Q }) => ({
      Q: CsrMatrix.adopt(adjointEntries(Q)),
      R: CsrMatrix.adopt(adjointEntries(L)),
    })),
});

declare module "@krylov/core" {
  interface Preconditioners {
    ilq: IlqOptions;
    incompleteQr: IlqOptions;
  }
}
