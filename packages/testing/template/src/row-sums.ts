import { definePreconditioner, entriesOf } from "@krylov/core";

/** The options of {@link rowSums}. */
export interface RowSumsOptions {
  /** The weight of the entries off the diagonal. */
  weight: number;
}

/** A diagonal M that holds each row's sum of magnitudes. */
export const rowSums = definePreconditioner<RowSumsOptions, { emptyRows: number }>({
  name: "rowSums",
  summary: "Divides each row by the sum of its magnitudes",
  requires: { entries: true },
  storage: "one vector",
  options: {
    weight: {
      type: "number",
      above: 0,
      default: 1,
      summary: "The weight of entries off the diagonal",
    },
  },
  setUp(A, { weight }) {
    const { rows, rowPointers, columnIndices, values } = entriesOf(A, "rowSums");
    const sums = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        sums[i] += Math.abs(values[k]) * (columnIndices[k] === i ? 1 : weight);
      }
    }
    return {
      info: { emptyRows: sums.filter((sum) => sum === 0).length },
      hermitian: true,
      attach: () => ({
        apply(x, y) {
          for (let i = 0; i < rows; i++) y[i] = x[i] / (sums[i] || 1);
        },
      }),
    };
  },
});
