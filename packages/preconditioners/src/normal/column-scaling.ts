import { definePreconditioner, entriesOf } from "@krylov/core";
import type { PreconditionerFactory } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import { vectorKernels } from "@krylov/kernels/vector";
import { approximatedBy, inverseNorms, lineNorms, normalOptions, perDouble } from "./rows.js";
import type { NormalOptions } from "./rows.js";

/** What {@link columnScaling} did. */
export interface ColumnScalingInfo {
  /** Columns of zeros, which are scaled like the longest column. */
  readonly replacedPivots: number;
  /** The longest column over the shortest that is not zero. Near 1, scaling gains nothing. */
  readonly spread: number;
}

/**
 * M = diag(AᴴA), which amounts to giving every column of A the length 1; or the same for the rows,
 * with `approximates: "AAh"`.
 *
 * @example
 * lsqr(A, b, { preconditioner: columnScaling(A) });
 */
export const columnScaling: PreconditionerFactory<NormalOptions, ColumnScalingInfo> =
  /* @__PURE__ */ definePreconditioner<NormalOptions, ColumnScalingInfo>({
    name: "columnScaling",
    summary: "Scales the columns of A to length 1.",
    advice:
      "Nearly free, and a large gain when the unknowns have different units. Without full column rank it changes which solution is found.",
    reference: "van der Sluis (1969)",
    approximates: "AᴴA",
    requires: { entries: true },
    supports: { complex: true },
    storage: "one vector",
    options: normalOptions,
    setUp(input, options) {
      const A = entriesOf(input, "columnScaling");
      const norms = lineNorms(A, options);
      const present = norms.filter((norm) => norm > 0);
      const longest = present.reduce((most, norm) => Math.max(most, norm), 0);
      const spread = present.reduce((most, norm) => Math.max(most, longest / norm), 1);
      const squares = inverseNorms(norms).map((value) => value * value);
      const inverse = perDouble(squares, widthOf(A.field));
      return {
        info: { replacedPivots: norms.length - present.length, spread },
        approximates: approximatedBy(options),
        hermitian: true,
        attach(arena) {
          const { multiplyDot } = arena.kernels(vectorKernels);
          const [d, split] = [arena.hold(inverse), splitRange(inverse.length)];
          const applyDot = (x: Float64Array, y: Float64Array): number =>
            multiplyDot(split, 1, y, d, x)[0];
          return { apply: (x, y) => void applyDot(x, y), applyDot };
        },
      };
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    columnScaling: NormalOptions;
  }
}
