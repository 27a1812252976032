// Records what a release promises: its public names, and small files that it wrote.
//   node scripts/record-release.mjs NAME [BUILT CHECKOUT]
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { matrices, vectors } from "../test/release/files.mjs";
import { formatSurface, surfaceOf } from "../test/release/surface.mjs";

const here = join(import.meta.dirname, "..");
const [name, checkout = here] = process.argv.slice(2);
if (!name) throw new Error("Give the name of the release: its version or its commit.");
const root = resolve(checkout);
const load = (path) => import(pathToFileURL(join(root, "packages/krylov/dist", path)));
const { DenseMatrix, registry, toCsrMatrix } = await load("index.js");
const { writeMatrix, writeVector } = await load("node.js");
const { run } = await load("cli/run.js");

const folder = join(here, "test/release/records", name);
// This throws if the folder exists, because a record is never written twice.
mkdirSync(folder);
writeFileSync(join(folder, "surface.txt"), formatSurface(await surfaceOf(root, registry, run)));
for (const { file, rows, field, options } of matrices) {
  await writeMatrix(join(folder, file), toCsrMatrix(DenseMatrix.fromArray(rows, field)), options);
}
for (const { file, values, field } of vectors) {
  await writeVector(join(folder, file), values, { field });
}
