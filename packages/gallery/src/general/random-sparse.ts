import { createRandom, KrylovError, resolveOptions } from "@krylov/core";
import type { Field, OptionSpecs } from "@krylov/core";
import { shown, DEFAULT_SEED } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { checkRoom } from "../shared/room.js";

/** Options of {@link randomSparse}. */
export interface RandomSparseOptions {
  /** The entries in each row, or all of the row if it is shorter. */
  perRow: number;
  field: Field;
  seed: number;
}

export const randomSparseOptions: OptionSpecs<RandomSparseOptions> = {
  perRow: { type: "integer", min: 0, default: 5, summary: "The entries in each row" },
  field: {
    type: "choice",
    choices: ["real", "complex"],
    default: "real",
    summary: "Real or complex entries",
  },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the pattern and the values" },
};

/** A rectangular matrix with standard normal entries at random places in each row. */
export function randomSparse(
  rows: number,
  cols: number,
  options?: Partial<RandomSparseOptions>,
): CsrMatrix {
  const { perRow, field, seed } = resolveOptions("randomSparse", randomSparseOptions, options);
  if (
    ![rows, cols].every((count) => Number.isInteger(count) && count >= 0) ||
    rows * Math.min(perRow, cols) >= 2 ** 31
  ) {
    throw new KrylovError(
      "invalid-argument",
      `randomSparse cannot make a ${shown(rows)}×${shown(cols)} matrix.`,
    );
  }
  const length = Math.min(perRow, cols);
  checkRoom(Math.max(rows * length, rows, cols));
  const random = createRandom(seed);
  const columnIndices = new Int32Array(rows * length);
  const lastRow = new Int32Array(cols).fill(-1);
  for (let row = 0, k = 0; row < rows; row++) {
    // Floyd's sampling draws distinct columns without retries.
    for (let limit = cols - length; limit < cols; limit++) {
      const drawn = random.integer(limit + 1);
      const column = lastRow[drawn] === row ? limit : drawn;
      lastRow[column] = row;
      columnIndices[k++] = column;
    }
  }
  const values = new Float64Array((field === "complex" ? 2 : 1) * rows * length).map(random.normal);
  const rowPointers = new Int32Array(rows + 1).map((_, row) => row * length);
  return CsrMatrix.from({ rows, cols, field, rowPointers, columnIndices, values });
}
