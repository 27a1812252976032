// For the command line and the MPI package. It needs Node.
export { columnOf, inField } from "./layout.js";
export { readPath } from "./node/read.js";
export { replaceFile } from "./node/replace.js";
export { readRows } from "./node/rows.js";
export type { RowBlock } from "./node/rows.js";
export { optionsForPath } from "./node/write.js";
export { parsePieces, watched } from "./parse-async.js";
export type { Parsed } from "./pipeline.js";
export { createRequest, readOptions } from "./request.js";
export { toMatrixFile, vectorOf } from "./results.js";
export { matrixPieces, vectorPieces, writeOptions } from "./serialize.js";
export { printable } from "./source.js";
export { hasSymmetry } from "./symmetry.js";
