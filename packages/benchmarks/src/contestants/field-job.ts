// Runs a job of peers/field/jobs.py with the call that a user would write first, on one thread.
// Arguments: LIBRARY FOLDER NAME.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readMatrix } from "@krylov/io/node";
import type { CsrMatrix } from "@krylov/sparse";
import { planOf } from "../library.js";
import type { Library } from "../library.js";
import { jobError } from "../runner/check.js";
import type { JobAnswer, JobTruth } from "../runner/check.js";
import { peakBytes } from "./protocol.js";

interface Job extends JobTruth {
  readonly job: string;
  readonly shape: readonly [number, number];
  readonly entries: number;
  readonly files: Readonly<Record<string, string>>;
  readonly A: CsrMatrix | number[][];
  readonly M?: CsrMatrix | Float64Array;
  readonly b: Float64Array;
  readonly k: number;
  readonly shift?: number;
  readonly damp?: number;
  readonly damps: readonly number[];
}

const [url, folder, name] = process.argv.slice(2);
const library = (await import(url)) as Library;

const moduli = (z: Float64Array): number[] =>
  Array.from({ length: z.length / 2 }, (_, i) => Math.hypot(z[2 * i], z[2 * i + 1]));

const calls: Record<string, (job: Job) => JobAnswer & { converged: boolean }> = {
  lowest: ({ A, M, k }) => library.eigsh(A, k, { which: "smallest", ...(M && { mass: M }) }),
  interior: ({ A, k, shift }) => library.eigsh(A, k, { shift }),
  nonsymmetric({ A, k }) {
    const result = library.eigs(A, k);
    return { ...result, values: moduli(result.values) };
  },
  pca: ({ A, k }) => library.pca(A, k),
  svd: ({ A, k }) => library.svds(A, k),
  smallest: ({ A, k }) => library.svds(A, k, { which: "smallest" }),
  condition({ A }) {
    const result = library.conditionNumber(A);
    return { ...result, values: [result.value] };
  },
  lstsq: ({ A, b, damp }) => library.lstsq(A, b, damp ? { damp } : {}),
  ridge({ A, b, damps }) {
    const solver = library.createSolver(A);
    const results = damps.map((damp) => solver.solve(b, { damp }));
    solver.dispose();
    const converged = results.every((result) => result.converged);
    return { ...results[0], converged, x: results.flatMap(({ x }) => [...x]) };
  },
  illposed: ({ A, b }) => library.hybridGcv(A, b),
};

/** The doubles of a version 1 .npy file, in the order in which they are stored. */
function readNpy(path: string): Float64Array {
  const bytes = readFileSync(path);
  return new Float64Array(new Uint8Array(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);
}

/** A dense A is given as number[][]. */
async function load(): Promise<Job> {
  const job = JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8")) as Job;
  const [rows, cols] = job.shape;
  const rowsOf = (flat: Float64Array): number[][] =>
    Array.from({ length: rows }, (_, i) => Array.from(flat.subarray(i * cols, (i + 1) * cols)));
  for (const [key, file] of Object.entries(job.files)) {
    const path = join(folder, file);
    const array = file.endsWith(".npz") ? await readMatrix(path) : readNpy(path);
    const isDense = key === "A" && array instanceof Float64Array;
    Object.assign(job, { [key]: isDense ? rowsOf(array) : array });
  }
  return job;
}

library.configure({ threads: 1 });
const job = await load();
const before = process.memoryUsage.rss();
const times: number[] = [];
let result: ReturnType<(typeof calls)[string]>;
let peak: number | undefined;
do {
  const start = performance.now();
  result = calls[job.job](job);
  times.push((performance.now() - start) / 1000);
  peak ??= peakBytes();
} while (times.length < 2 && times[0] < 1.5);

console.log(
  JSON.stringify({
    converged: result.converged,
    error: jobError(job, result),
    seconds: Math.min(...times),
    firstSeconds: times[0],
    peakBytes: peak,
    plan: planOf(result),
    details: { rows: job.shape[0], entries: job.entries, addedBytes: peak - before },
  }),
);
