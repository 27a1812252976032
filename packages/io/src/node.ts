import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { CsrMatrix } from "@krylov/sparse";

/** Reads a Matrix Market file, which may be gzipped. */
export async function readMatrix(path: string): Promise<CsrMatrix> {
  const bytes = await readFile(path);
  const text = (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes).toString("latin1");
  const [banner, ...rest] = text.split("\n").map((line) => line.trim().split(/\s+/));
  const [, , layout, field, symmetry] = banner.map((word) => word.toLowerCase());
  const [[rows, cols], ...entries] = rest
    .filter(([first]) => first !== "" && first[0] !== "%")
    .map((words) => words.map(Number));
  const [i, j, v]: number[][] = [[], [], []];
  const add = (row: number, column: number, re: number, im: number): void => {
    i.push(row);
    j.push(column);
    v.push(re);
    if (field === "complex") v.push(im);
  };
  entries.forEach((entry, k) => {
    const [row, column, re = 1, im = 0] =
      layout === "array" ? [(k % rows) + 1, Math.floor(k / rows) + 1, ...entry] : entry;
    add(row - 1, column - 1, re, im);
    if (symmetry === "general" || row === column) return;
    add(column - 1, row - 1, symmetry[1] === "k" ? -re : re, symmetry === "symmetric" ? im : -im);
  });
  return CsrMatrix.fromTriplets(rows, cols, i, j, v, field === "complex" ? "complex" : "real");
}

/** Reads a Matrix Market file of one column. */
export async function readVector(path: string): Promise<Float64Array> {
  return new Float64Array((await readMatrix(path)).toArray().flat());
}
