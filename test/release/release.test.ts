// What each release promised is in records/, which `npm run api` does not touch.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseMatrix, registry } from "krylov";
import { readMatrixFile, readVector } from "krylov/node";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../../packages/krylov/src/cli/run.js";
import { matrices, vectors } from "./files.mjs";
import { missingFrom, surfaceOf } from "./surface.mjs";

const records = join(import.meta.dirname, "records");
let surface;
beforeAll(async () => {
  surface = await surfaceOf(join(import.meta.dirname, "../.."), registry, run);
});

test("a lost name is noticed", () => {
  const text = "values of krylov\tsolve dissolve\nflags of unsolve\t--json\n";
  expect(missingFrom(surface, text)).toEqual([
    "values of krylov: dissolve",
    "flags of unsolve: --json",
  ]);
});

describe.each(readdirSync(records))("release %s", (release) => {
  const path = (file) => join(records, release, file);

  test("its names, members, options, flags and JSON fields all remain", () => {
    expect(missingFrom(surface, readFileSync(path("surface.txt"), "utf8"))).toEqual([]);
  });

  const files = readdirSync(path("")).filter((file) => file !== "surface.txt");
  test.each(files)("its file %s reads back to the same bits", async (file) => {
    const { rows, values, field, options } = [...matrices, ...vectors].find(
      (sample) => sample.file === file,
    );
    if (values) return expect([...(await readVector(path(file)))]).toEqual(values);
    const { A, title } = await readMatrixFile(path(file));
    expect([A.field, A.toArray()]).toEqual([field, rows]);
    if (options?.title) expect(title).toBe(options.title);
    expect(parseMatrix(readFileSync(path(file))).toArray()).toEqual(rows);
  });
});
