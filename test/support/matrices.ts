import { readMatrix, readVector } from "@krylov/io/node";
import { matrixIndex, matrixPath } from "./environment.js";

export { hasMatrices, matrixIndex, matrixPath } from "./environment.js";

const entry = (name) => matrixIndex.find((matrix) => matrix.name === name);

export const loadMatrix = (name) => readMatrix(matrixPath(entry(name).file));

export const loadRhs = (name) => readVector(matrixPath(entry(name).rhs));
