import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readMatrix, readVector, writeMatrix } from "@krylov/io/node";
import { CsrMatrix } from "@krylov/sparse";
import { expect, test } from "vitest";
import { findScipy } from "../../../test/support/environment.js";
import { scratch } from "./support.js";

const python = findScipy();
const path = scratch();

/** A real nonsymmetric and a complex Hermitian matrix, whose values need all their digits. */
const [i, j] = [
  [0, 1, 4, 2, 5, 5, 3],
  [0, 4, 1, 5, 2, 5, 3],
];
const matrices = {
  real: CsrMatrix.fromTriplets(6, 6, i, j, [Math.PI, -1 / 3, 1e-200 / 7, -2e200 / 3, 5, 0.1, -1]),
  complex: CsrMatrix.fromTriplets(
    6,
    6,
    i,
    j,
    [Math.E, 0, 1 / 3, 2, 1 / 3, -2, 7, -1e-9, 7, 1e-9, 4, 0, -1, 0],
    "complex",
  ),
};

const OURS = {
  "sparse.mtx": {},
  "sparse.mtx.gz": {},
  "dense.mtx": { layout: "dense" },
  "csr.npz": {},
  "csc.npz": { sparseFormat: "csc" },
  "coo.npz": { sparseFormat: "coo" },
  "dense.npy": {},
  "dense.csv": { layout: "dense" },
};

test.skipIf(!python)("SciPy reads what we write, and we read what it writes", async () => {
  await writeMatrix(path("ours-real-sparse.hb"), matrices.real);
  for (const [field, A] of Object.entries(matrices)) {
    writeFileSync(path(`${field}.raw`), Float64Array.from(A.toArray().flat()));
    for (const [name, options] of Object.entries(OURS))
      await writeMatrix(path(`ours-${field}-${name}`), A, options);
  }
  const agreed = execFileSync(python, [join(import.meta.dirname, "scipy_files.py"), path()], {
    encoding: "utf8",
  });
  const files = (prefix) => readdirSync(path()).filter((name) => name.startsWith(prefix));
  expect(agreed.trim().split("\n").sort()).toEqual(files("ours"));

  expect([files("theirs").length, files("vector").length]).toEqual([27, 7]);
  for (const name of files("theirs")) {
    expect((await readMatrix(path(name))).toArray(), name).toEqual(
      matrices[name.split("-")[1]].toArray(),
    );
  }
  for (const name of files("vector"))
    expect([...(await readVector(path(name)))], name).toEqual([1, 0, 1]);
});
