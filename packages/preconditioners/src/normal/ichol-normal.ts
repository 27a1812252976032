import { attachOperator, definePreconditioner, entriesOf } from "@krylov/core";
import type { PreconditionerFactory } from "@krylov/core";
import { setUpPreconditioner, widthOf } from "@krylov/core/internal";
import { conjugateTranspose, CsrMatrix, multiplyMatrices } from "@krylov/sparse";
import { incompleteCholesky } from "../factorization/incomplete-cholesky.js";
import { factorizationOptions } from "../factorization/options.js";
import type { FactorizationOptions } from "../factorization/options.js";
import type { FactorizationInfo } from "../factorization/report.js";
import {
  approximatedBy,
  attachScaled,
  inverseNorms,
  normalOptions,
  perDouble,
  unitRows,
} from "./rows.js";
import type { NormalOptions } from "./rows.js";

/** The options of {@link icholNormal}. `maxFill` counts against the entries of the normal matrix. */
export interface IcholNormalOptions extends NormalOptions, FactorizationOptions {
  /** Factor B + α·diag(B). `"auto"` raises α from 0 until the factors exist and are stable. */
  diagonalShift: number | "auto";
}

/**
 * An incomplete Cholesky factorization of B = AᴴA, or of AAᴴ. B is formed, so one dense row of A (for
 * AAᴴ, one dense column) fills it. Pivots often fail, and `info.shift` says what that took.
 *
 * @example
 * lsqr(A, b, { preconditioner: icholNormal(A) });
 */
export const icholNormal: PreconditionerFactory<IcholNormalOptions, FactorizationInfo> =
  /* @__PURE__ */ definePreconditioner<IcholNormalOptions, FactorizationInfo>({
    name: "icholNormal",
    summary: "Incomplete Cholesky factorization of the normal matrix.",
    advice:
      "For fits whose normal matrix is sparse; a dropTolerance makes it much stronger. If A has dense rows, use ssorNormal or incompleteQr.",
    reference: "Saad (1988), Algorithm 7",
    approximates: "AᴴA",
    requires: { entries: true },
    supports: { complex: true },
    storage: "the entries of the normal matrix",
    options: {
      ...normalOptions,
      ...factorizationOptions,
      diagonalShift: {
        type: "number",
        min: 0,
        choices: ["auto"],
        default: "auto",
        summary:
          'Factor B + α·diag(B); "auto" raises α from 0 until the factors exist and are stable.',
      },
    },
    *setUp(input, { approximates, damp, ...factorization }) {
      const A = entriesOf(input, "icholNormal");
      const { B, norms, emptyLines } = unitRows(A, { approximates, damp });
      const rows = CsrMatrix.adopt(B);
      const M = yield* setUpPreconditioner(
        incompleteCholesky,
        multiplyMatrices(rows, conjugateTranspose(rows)),
        factorization,
      );
      const fill = M.info.entries / Math.max(1, A.columnIndices.length);
      const scale = perDouble(inverseNorms(norms), widthOf(A.field));
      return {
        info: { ...M.info, fill, replacedPivots: M.info.replacedPivots + emptyLines },
        approximates: approximatedBy({ approximates }),
        hermitian: true,
        attach: (arena) => attachScaled(arena, scale, attachOperator(arena, M)),
      };
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    icholNormal: IcholNormalOptions;
  }
}
