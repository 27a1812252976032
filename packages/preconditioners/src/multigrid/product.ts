import type { CsrData } from "@krylov/core";

export function multiply(A: CsrData, B: CsrData): CsrData {
  const { rows, rowPointers: ap, columnIndices: aj, values: av } = A;
  const { cols, rowPointers: bp, columnIndices: bj, values: bv } = B;
  const rowPointers = new Int32Array(rows + 1);
  const seen = new Int32Array(cols).fill(-1);
  for (let i = 0, count = 0; i < rows; i++) {
    for (let k = ap[i]; k < ap[i + 1]; k++) {
      for (let m = bp[aj[k]], end = bp[aj[k] + 1]; m < end; m++) {
        if (seen[bj[m]] !== i) count++;
        seen[bj[m]] = i;
      }
    }
    rowPointers[i + 1] = count;
  }
  const columnIndices = new Int32Array(rowPointers[rows]);
  const values = new Float64Array(rowPointers[rows]);
  const sums = new Float64Array(cols);
  seen.fill(-1);
  for (let i = 0, count = 0; i < rows; i++) {
    const start = count;
    for (let k = ap[i]; k < ap[i + 1]; k++) {
      const a = av[k];
      for (let m = bp[aj[k]], end = bp[aj[k] + 1]; m < end; m++) {
        const j = bj[m];
        if (seen[j] !== i) columnIndices[count++] = j;
        seen[j] = i;
        sums[j] += a * bv[m];
      }
    }
    if (count - start > 40) columnIndices.subarray(start, count).sort();
    else
      for (let k = start + 1; k < count; k++) {
        const j = columnIndices[k];
        let m = k;
        for (; m > start && columnIndices[m - 1] > j; m--) columnIndices[m] = columnIndices[m - 1];
        columnIndices[m] = j;
      }
    for (let k = start; k < count; k++) {
      values[k] = sums[columnIndices[k]];
      sums[columnIndices[k]] = 0;
    }
  }
  return { rows, cols, field: "real", rowPointers, columnIndices, values };
}
