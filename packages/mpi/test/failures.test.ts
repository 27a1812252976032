import { spawnSync } from "node:child_process";
import { mpiPlugin } from "@krylov/mpi";
import { conformanceCases } from "@krylov/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { launch, launchers, mpirun, pathOf } from "./launch.js";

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
    ["a serial preconditioner", { code: "unsupported", message: expect.stringContaining("ilq") }],
    ["another fill", { code: "invalid-option", place: { option: "dropTolerance" } }],
    ["a preconditioner of the whole", { code: "size-mismatch" }],
    ["stop", { status: "stopped", iterations: 3 }],
    ["a huge part", { status: "converged" }],
  ])("ends alike on all: %s", (name, expected) => {
    expect(run.status, run.stderr).toBe(0);
    const outcomes = run.lines.filter((line) => line.name === name);
    expect(outcomes[0]).toMatchObject(expected);
    expect(outcomes).toEqual([outcomes[0], outcomes[0], outcomes[0]]);
  });

  test.for([
    ["throw", "shared", /Rank 1: Error: the disk is full/],
    ["catch", "ucx", /Rank 1: ended with code 0 while rank \d was waiting/],
    ["exit", "mpich", /Rank 1: ended with code 0 while rank \d was waiting/],
    ["kill", "shared", /signal 9/],
  ])("ends the job with its cause: %s on %s", ([how, launcher, cause], { skip }) => {
    skip(!launchers[launcher]);
    const { status, stdout, stderr } = launch({ ranks: 3, launcher }, "programs/fail.mjs", how);
    expect(status).toBeGreaterThan(0);
    expect(stdout + stderr).toMatch(cause);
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

test.each([{ SLURM_PROCID: "0", SLURM_STEP_NUM_TASKS: "4" }, { SLURM_PROCID: "2" }])(
  "tasks that Slurm started without PMIx are refused: %o",
  (env) => {
    const { status, stderr } = example(env);
    expect(status).toBe(1);
    expect(stderr).toMatch(/each would run alone.*srun --mpi=pmix/);
  },
);

describe.skipIf(!mpirun)("where Open MPI is installed", () => {
  test("a library that is no MPI is refused", () => {
    const { stderr } = example({ KRYLOV_MPI_LIBRARY: "libm.so.6" });
    expect(stderr).toMatch(/not Open MPI.*apt install openmpi-bin/);
  });

  test("a program without a launcher has one rank, in a batch script too", () => {
    expect(JSON.parse(example({ SLURM_PROCID: "0", SLURM_NTASKS: "4" }).stdout).converged).toBe(
      true,
    );
  });
});

test.skipIf(!mpirun || !launchers.mpich)("a library that is not the launcher's is refused", () => {
  const env = { KRYLOV_MPI_LIBRARY: "libmpi.so.40" };
  const job = { ranks: 2, launcher: "mpich", env };
  const { status, stderr } = launch(job, "../examples/poisson.mjs", "4");
  expect(status).toBeGreaterThan(0);
  expect(stderr).toMatch(/one of 2 or more, but the Open MPI library finds no other/);
});

test("the command line refuses to repeat its work on every rank", () => {
  const command = [pathOf("../../krylov/bin/krylov.js"), "solve", "gallery:poisson2d?n=3"];
  const run = (env) =>
    spawnSync(process.execPath, command, { encoding: "utf8", env: { ...process.env, ...env } });
  const second = { OMPI_COMM_WORLD_SIZE: "2", OMPI_COMM_WORLD_RANK: "1" };
  expect(run(second)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^krylov: solve does not split its work.*\n$/),
  });
  expect(run({ ...second, KRYLOV_EACH_RANK: "1" }).status).toBe(0);
});

describe.each(mpiPlugin.entries.map((entry) => [entry.name, entry]))(
  "%s on one block",
  (_, entry) => {
    for (const { name, run } of conformanceCases(entry)) test(name, run);
  },
);
