export { readMatrix, readMatrixFile, readVector } from "./node/read.js";
export { writeMatrix, writeVector } from "./node/write.js";
