// For the command line and the MPI package. It needs Node.
export { byColumns, columnOf, denseRow, inField } from "./layout.js";
export { readPath } from "./node/read.js";
export { replaceFile, replaceFiles } from "./node/replace.js";
export { readRows } from "./node/rows.js";
export type { RowBlock } from "./node/rows.js";
export { optionsForPath } from "./node/write.js";
export { parsePieces, watched } from "./parse-async.js";
export { memoryError } from "./parse.js";
export type { Parsed } from "./pipeline.js";
export { createRequest, readOptions } from "./request.js";
export { toMatrixFile, vectorOf } from "./results.js";
export { matrixPieces, vectorPieces, writeOptions } from "./serialize.js";
export { listNames, printable, quote } from "./source.js";
export type { TableWish } from "./source.js";
export { describeLabels } from "./table/matrix.js";
export { distinctNames } from "./table/table.js";
export type { Table } from "./table/table.js";
export { hasSymmetry } from "./symmetry.js";
