// Rank 0 has one row, which needs more entries from rank 1 than a Set can hold.
import { distributeRows, startMpi } from "@krylov/mpi";
import { CsrMatrix } from "@krylov/sparse";

const { rank } = startMpi();
const cols = 2 ** 24 + 1;
const entries = rank === 0 ? cols : 0;
const columnIndices = new Int32Array(entries);
for (let k = 0; k < entries; k++) columnIndices[k] = k;
const rows = CsrMatrix.adopt({
  rows: 1,
  cols,
  field: "real",
  rowPointers: Int32Array.of(0, entries),
  columnIndices,
  values: new Float64Array(entries).fill(2),
});
const A = distributeRows(rows, { columnCount: cols - entries });
const y = new Float64Array(1);
A.apply(new Float64Array(cols - entries).fill(1), y);
if (rank === 0) console.log(JSON.stringify({ sum: y[0] }));
