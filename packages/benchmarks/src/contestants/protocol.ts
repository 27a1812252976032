// Every library, in any language, is a program that speaks one protocol.
//
// It gets a Request as `key=value` arguments. The request's folder holds raw arrays: `pointers` and
// `columns` (32-bit integers), `values` and `b` (doubles). It times whole calls until it has four
// and `budget` seconds are used, or three times that with fewer. It then writes its answer to the
// file `answer` as doubles, and prints a Reply as one line of JSON.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BenchmarkInput, Field } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";

export interface Request {
  readonly folder: string;
  readonly job: string;
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly cores: number;
  readonly method: string;
  readonly preconditioner: string;
  /** Zero means: until `rtol` is reached. */
  readonly steps: number;
  readonly rtol: number;
  readonly k: number;
  readonly budget: number;
  /** Zero means: by the budget. */
  readonly calls: number;
  /** In JSON: further options for krylov, and the description of the input. */
  readonly options: string;
  readonly input: string;
  /** The URL of the `krylov` module under test. */
  readonly library: string;
  /** The URL of `@krylov/mpi`, if it is to be measured. */
  readonly mpi: string;
}

export interface Reply {
  readonly seconds: readonly number[];
  readonly version: string;
  readonly iterations?: number;
  readonly products?: number;
  readonly peakBytes?: number;
  readonly details?: Readonly<Record<string, number>>;
}

/** What one call gives. */
export interface Outcome extends Pick<Reply, "iterations" | "products" | "details"> {
  /** x; or the singular values, then U and V by columns; or the values that were read. */
  answer(): ArrayLike<number>;
}

/** Loads its input, and returns the call to be timed. */
export type Job = () => () => Outcome | Promise<Outcome>;

export function readRequest(): Request {
  const pairs = process.argv.slice(2).map((argument) => {
    const [key, value] = argument.split(/=(.*)/s);
    return [key, value === "" || Number.isNaN(Number(value)) ? value : Number(value)];
  });
  return Object.fromEntries(pairs) as Request;
}

export const inputOf = ({ input }: Request): BenchmarkInput => JSON.parse(input) as BenchmarkInput;

function readBuffer(folder: string, name: string): ArrayBuffer {
  const bytes = readFileSync(join(folder, name));
  // Small files share a pool.
  return (bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes)).buffer;
}

export function readDoubles(folder: string, name: string): Float64Array {
  return new Float64Array(readBuffer(folder, name));
}

export function readCsr({ folder, rows, cols, field }: Request): CsrMatrix {
  return CsrMatrix.adopt({
    rows,
    cols,
    field,
    rowPointers: new Int32Array(readBuffer(folder, "pointers")),
    columnIndices: new Int32Array(readBuffer(folder, "columns")),
    values: readDoubles(folder, "values"),
  });
}

/** On Linux a child inherits `maxRSS` from its parent, so the kernel's own mark is read instead. */
export function peakBytes(): number {
  if (process.platform !== "linux") return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}

export function finish({ folder }: Request, answer: () => ArrayLike<number>, reply: Reply): void {
  const peak = peakBytes();
  writeFileSync(join(folder, "answer"), new Float64Array(answer()));
  console.log(JSON.stringify({ peakBytes: peak, ...reply }));
}
