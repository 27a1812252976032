import { readFileSync } from "node:fs";
import { parseMatrix } from "@krylov/io";
import { readMatrix, readMatrixFile, readVector } from "@krylov/io/node";
import { describe, expect, test } from "vitest";
import { hasMatrices, matrixIndex, matrixPath } from "../../../test/support/environment.js";
import { norm } from "../../../test/support/plain.js";

const flavours = hasMatrices
  ? JSON.parse(readFileSync(matrixPath("formats/index.json"), "utf8"))
  : [];
const all = [
  ...matrixIndex,
  ...flavours.map((entry) => ({ ...entry, file: `formats/${entry.file}` })),
];

const bytes = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const sameBits = (A, B) =>
  ["rowPointers", "columnIndices", "values"].every((part) => bytes(A[part]).equals(bytes(B[part])));

describe.skipIf(!hasMatrices)("public files", () => {
  test.each(all)("$file matches its index", async (entry) => {
    const { A, b } = await readMatrixFile(matrixPath(entry.file));
    const width = entry.field === "complex" ? 2 : 1;
    expect([A.rows, A.cols, A.nnz, A.values.length]).toEqual([
      entry.rows,
      entry.cols,
      entry.nnz,
      width * entry.nnz,
    ]);
    expect(norm(A.values) / entry.frobeniusNorm).toBeCloseTo(1, 11);
    const { re = entry.sumOfEntries, im = 0 } = entry.sumOfEntries;
    const sums = [0, 0];
    A.values.forEach((value, k) => (sums[k % width] += value));
    expect(Math.hypot(sums[0] - re, sums[1] - im)).toBeLessThan(1e-10 * entry.frobeniusNorm);
    if (entry.rhsCount) expect(norm(b) / entry.rhsFrobeniusNorm).toBeCloseTo(1, 12);
    if (entry.rhs) expect((await readVector(matrixPath(entry.rhs))).length).toBe(entry.rows);
  });

  test.each(all.filter(({ original }) => original))(
    "$original equals its twin",
    async ({ file, original, rhs }) => {
      const { A, b } = await readMatrixFile(matrixPath(original));
      expect(sameBits(A, await readMatrix(matrixPath(file)))).toBe(true);
      if (rhs) expect(b).toEqual(await readVector(matrixPath(rhs)));
    },
  );

  test("the portable gzip gives what Node's does", async () => {
    const path = matrixPath("bcsstk18.mtx.gz");
    expect(sameBits(parseMatrix(readFileSync(path)), await readMatrix(path))).toBe(true);
  });
});
