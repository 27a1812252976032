import { spawnSync } from "node:child_process";
import { mpiPlugin } from "@krylov/mpi";
import { conformanceCases } from "@krylov/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { launch, mpirun, pathOf } from "./launch.js";

describe.skipIf(!mpirun)("a fault on one of three ranks", () => {
  let run;
  beforeAll(() => void (run = launch(3, "programs/misuse.mjs")));

  test.each([
    ["NaN in b", { code: "non-finite", place: { argument: "b", index: 2, rank: 2 } }],
    ["a short b", { code: "size-mismatch", place: { rank: 2 } }],
    ["NaN in A", { code: "non-finite", place: { row: 0, column: 84, rank: 2 } }],
    ["other columns", { code: "size-mismatch", place: { rank: 2 } }],
    ["an asymmetry between ranks", { code: "not-symmetric", place: { row: 84, column: 96 } }],
    ["an asymmetry within a rank", { code: "not-symmetric", place: { row: 142, column: 143 } }],
    ["an unknown option", { code: "unknown-option", place: { rank: 2 } }],
    ["another tolerance", { code: "invalid-option", place: { option: "rtol" } }],
    ["a lone start", { code: "invalid-option", place: { option: "x0" } }],
    ["a missing file", { code: "file-access" }],
    ["a serial method", { code: "unsupported", message: expect.stringContaining("kaczmarz") }],
    [
      "a serial preconditioner",
      { code: "unsupported", message: expect.stringContaining("incompleteCholesky") },
    ],
    ["a preconditioner of the whole", { code: "size-mismatch" }],
    ["stop", { status: "stopped", iterations: 3 }],
    ["a huge part", { status: "converged" }],
  ])("ends alike on all: %s", (name, expected) => {
    expect(run.status, run.stderr).toBe(0);
    const outcomes = run.lines.filter((line) => line.name === name);
    expect(outcomes[0]).toMatchObject(expected);
    expect(outcomes).toEqual([outcomes[0], outcomes[0], outcomes[0]]);
  });

  test.each([
    ["throw", /Rank 1: Error: the disk is full/],
    ["catch", /Rank 1: ended with code 0 while rank \d was waiting/],
    ["exit", /Rank 1: ended with code 0 while rank \d was waiting/],
    ["kill", /rank 1 .*signal 9/],
  ])("ends the job with its cause: %s", (how, cause) => {
    const { status, stderr } = launch(3, "programs/fail.mjs", how);
    expect(status).toBeGreaterThan(0);
    expect(stderr).toMatch(cause);
  });
});

function example(env) {
  const options = { encoding: "utf8", env: { ...process.env, ...env } };
  return spawnSync(process.execPath, [pathOf("../examples/poisson.mjs"), "4"], options);
}

test("a missing library is an error that says what to install", () => {
  const { status, stderr } = example({ KRYLOV_MPI_LIBRARY: "libabsent.so" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/No MPI library was found.*apt install openmpi-bin/);
});

describe.skipIf(!mpirun)("where Open MPI is installed", () => {
  test.each([{ KRYLOV_MPI_LIBRARY: "libm.so.6" }, { PMI_RANK: "0" }])(
    "another MPI is refused: %o",
    (env) => {
      expect(example(env).stderr).toMatch(/not Open MPI.*apt install openmpi-bin/);
    },
  );

  test("a program without mpirun has one rank", () => {
    expect(JSON.parse(example({}).stdout).converged).toBe(true);
  });
});

describe.each(mpiPlugin.entries.map((entry) => [entry.name, entry]))(
  "%s on one block",
  (_, entry) => {
    for (const { name, run } of conformanceCases(entry)) test(name, run);
  },
);
