import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { randomSparse, poisson2d } from "@krylov/gallery";
import { parseMatrix } from "@krylov/io";
import { readRows } from "@krylov/io/internal";
import { readMatrix, readMatrixFile, readVector, writeMatrix, writeVector } from "@krylov/io/node";
import { expect, test } from "vitest";
import { market, scratch } from "./support.js";

const path = scratch();
const A = poisson2d(4, { weights: "random" });

test.each([
  ["A.mtx.gz", "matrixMarket"],
  ["A.RSA", "harwellBoeing"],
  ["A.rb", "rutherfordBoeing"],
  ["A.npz", "npz"],
  ["A.npy", "npy"],
  ["A.tsv", "csv"],
  ["A", "matrixMarket"],
])("%s is written as %s", async (name, format) => {
  await writeMatrix(path(name), A);
  expect(await readMatrixFile(pathToFileURL(path(name)))).toMatchObject({ A, format });
  await writeVector(path(`x${name}`.replace("RSA", "hb")), [1, 0, 3]);
  expect([...(await readVector(path(`x${name}`.replace("RSA", "hb"))))]).toEqual([1, 0, 3]);
});

test.each(["large.mtx", "large.mtx.gz"])("%s spans many pieces", async (name) => {
  const large = randomSparse(20000, 15000);
  await writeMatrix(path(name), large);
  const { rowPointers, columnIndices, values } = await readMatrix(path(name));
  expect(rowPointers.every((pointer, k) => pointer === large.rowPointers[k])).toBe(true);
  expect(
    values.every(
      (value, k) => value === large.values[k] && columnIndices[k] === large.columnIndices[k],
    ),
  ).toBe(true);
});

test.each([3000, 500000])("%i entries may come in any order", (count) => {
  // Entry k lies at (k mod 1000, ⌊k / 1000⌋); a stride that is prime to the count shuffles them.
  const lines = Array.from({ length: count }, (_, step) => {
    const k = (7919 * step) % count;
    return `${(k % 1000) + 1} ${Math.floor(k / 1000) + 1} ${k}`;
  });
  const cols = count / 1000;
  const { nnz, values } = parseMatrix(
    market("coordinate real general", `1000 ${cols} ${count}`, lines.join("\n")),
  );
  expect(nnz).toBe(count);
  expect(values.every((value, k) => value === 1000 * (k % cols) + Math.floor(k / cols))).toBe(true);
});

test("a failure leaves the old file and no temporary one", async () => {
  writeFileSync(path("old.mtx"), "precious");
  const files = readdirSync(path());
  await expect(writeMatrix(path("old.mtx"), A, { field: "integer" })).rejects.toThrow(
    "not integer",
  );
  await expect(writeMatrix(path("old.mtx"), A, { signal: AbortSignal.abort("why") })).rejects.toBe(
    "why",
  );
  expect([readFileSync(path("old.mtx"), "utf8"), readdirSync(path())]).toEqual(["precious", files]);
});

test("writing through a link keeps the link", async () => {
  writeFileSync(path("target.csv"), "0");
  symlinkSync(path("target.csv"), path("link.csv"));
  await writeVector(path("link.csv"), [5]);
  expect([
    lstatSync(path("link.csv")).isSymbolicLink(),
    readFileSync(path("target.csv"), "utf8"),
  ]).toEqual([true, "5\n"]);
});

test("faults of paths are KrylovErrors that name the file", async () => {
  const access = (file) => ({ name: "KrylovError", code: "file-access", place: { file } });
  await expect(readMatrix(path("none"))).rejects.toMatchObject(access(path("none")));
  await expect(readMatrix(path())).rejects.toMatchObject(access(path()));
  await expect(writeMatrix(path("none/A.mtx"), A)).rejects.toMatchObject(
    access(path("none/A.mtx")),
  );
  await expect(writeMatrix(path("A.doc"), A)).rejects.toThrow("Cannot tell the format");
  writeFileSync(path("cut.gz"), gzipSync(market("array real general", "1 1", "1")).subarray(0, -5));
  await expect(readMatrix(path("cut.gz"))).rejects.toThrow("cut.gz: the gzip data are cut off");
});

test.each([
  ["rows.mtx.gz", {}],
  ["general.mtx", { symmetry: "general" }],
  ["array.mtx", { layout: "dense" }],
  ["rows.npz", {}],
])("ranges of rows of %s make up the matrix", async (name, options) => {
  await writeMatrix(path(name), A, options);
  for (const [first, end] of [
    [0, 5],
    [5, 5],
    [5, 16],
  ]) {
    const block = await readRows(path(name), () => [first, end]);
    expect([block.rows, block.firstRow, block.A.toArray()]).toEqual([
      16,
      first,
      A.toArray().slice(first, end),
    ]);
  }
});
