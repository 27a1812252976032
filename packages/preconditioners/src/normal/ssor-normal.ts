import { definePreconditioner, entriesOf } from "@krylov/core";
import type { CsrData, PreconditionerFactory } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { rowSweeps } from "@krylov/kernels/projection";
import { triangularKernels } from "@krylov/kernels/triangular";
import { omegaOption } from "../splitting/options.js";
import { checkRowBlocks, colourRows } from "./row-blocks.js";
import { approximatedBy, inverseNorms, normalOptions, unitRows } from "./rows.js";
import type { NormalOptions } from "./rows.js";

/** The options of {@link ssorNormal}. */
export interface SsorNormalOptions extends NormalOptions {
  omega: number;
  /** Sweep by groups of rows (or columns) that do not overlap: these, or with `true` its own. */
  blocks: boolean | readonly ArrayLike<number>[];
}

/** What {@link ssorNormal} did. */
export interface SsorNormalInfo {
  /** The groups of a sweep. Without the option `blocks`, each row or column is one. */
  readonly blocks: number;
  /** Rows or columns of zeros. */
  readonly replacedPivots: number;
}

function takeRows(A: CsrData, order: Int32Array): CsrData {
  const width = widthOf(A.field);
  const rowPointers = new Int32Array(A.rows + 1);
  const columnIndices = new Int32Array(A.columnIndices.length);
  const values = new Float64Array(A.values.length);
  for (let i = 0, count = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[order[i]]; k < A.rowPointers[order[i] + 1]; k++, count++) {
      columnIndices[count] = A.columnIndices[k];
      for (let c = 0; c < width; c++) values[width * count + c] = A.values[width * k + c];
    }
    rowPointers[i + 1] = count;
  }
  return { ...A, rowPointers, columnIndices, values };
}

/**
 * SSOR on AᴴA by sweeps over the columns of A, or on AAᴴ by sweeps over its rows. Neither product is
 * formed, and M is positive definite for every A.
 *
 * @example
 * cgls(A, b, { preconditioner: ssorNormal(A) });
 */
export const ssorNormal: PreconditionerFactory<SsorNormalOptions, SsorNormalInfo> =
  /* @__PURE__ */ definePreconditioner<SsorNormalOptions, SsorNormalInfo>({
    name: "ssorNormal",
    summary: "SSOR on the normal equations, by sweeps over the columns or rows of A.",
    advice: "It has almost no set-up and cannot break down. A step costs about three plain ones.",
    reference: "Saad (1988), §4.2 and Algorithm 6",
    approximates: "AᴴA",
    requires: { entries: true },
    supports: { complex: true },
    storage: "a copy of A",
    options: {
      ...normalOptions,
      omega: omegaOption,
      blocks: {
        type: "object",
        choices: [false, true],
        default: false,
        summary:
          "Sweep by groups that do not overlap, which threads can share: true, or the groups.",
      },
    },
    setUp(input, options) {
      const { B, norms, emptyLines } = unitRows(entriesOf(input, "ssorNormal"), options);
      if (typeof options.blocks !== "boolean") checkRowBlocks(B, options.blocks);
      const blocks = options.blocks === true ? colourRows(B) : options.blocks || undefined;
      const order = new Int32Array(B.rows).map((_, i) => i);
      const starts = blocks && [0];
      blocks?.forEach((rows, b) => {
        order.set(rows, starts?.[b]);
        starts?.push(starts[b] + rows.length);
      });
      const rows = blocks ? takeRows(B, order) : B;
      const inverse = inverseNorms(norms);
      const scale = inverse.map((_, i) => inverse[order[i]]);
      const width = widthOf(B.field);
      return {
        info: { blocks: blocks?.length ?? B.rows, replacedPivots: emptyLines },
        approximates: approximatedBy(options),
        hermitian: true,
        attach(arena) {
          const sweep = rowSweeps(arena, rows, options.omega, starts);
          const { gather, scatter } = arena.kernels(triangularKernels);
          const [places, factors] = [arena.hold(order), arena.hold(scale)];
          const [v, sums, z] = [B.rows, B.rows, B.cols].map((n) => arena.float64(width * n));
          return {
            apply(x, y) {
              gather(order.length, width, places, factors, x, v);
              // Only sweeps that start from zero make M linear and Hermitian.
              sweep(v, sums.fill(0), z.fill(0));
              sweep(v, sums, z, true);
              scatter(order.length, width, places, factors, sums, y);
            },
          };
        },
      };
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    ssorNormal: SsorNormalOptions;
  }
}
