// Times the first solve(A, b) of a new process on one thread. Arguments: LIBRARY FOLDER NAME.
import { join } from "node:path";
import { readMatrix, readVector } from "@krylov/io/node";
import { planOf } from "../library.js";
import type { Library } from "../library.js";
import { residuals } from "../runner/check.js";
import { peakBytes } from "./protocol.js";

const [url, folder, name] = process.argv.slice(2);
const library = (await import(url)) as Library;
library.configure({ threads: 1 });
const A = await readMatrix(join(folder, `${name}.npz`));
const b = await readVector(join(folder, `${name}_b.npy`));

const start = performance.now();
const result = library.solve(A, b);
const seconds = (performance.now() - start) / 1000;

const { converged, iterations, x } = result;
const figures = { converged, seconds, iterations, peakBytes: peakBytes(), plan: planOf(result) };
const error = residuals.solve(A, b, x, { name });
console.log(JSON.stringify({ ...figures, error, details: { rows: A.rows, entries: A.nnz } }));
