// Whole solves to 1e-8, with the preconditioner built inside the timed call.
import { defineBenchmark } from "@krylov/core";
import type { Bench, BenchmarkInput, Measurement } from "@krylov/core";
import { convection, grid2d, grid3d, mesh, named } from "./inputs.js";
import { Race, ratio } from "./race.js";

const definite = ({ quick }: Bench): BenchmarkInput[] =>
  quick ? [grid2d(100)] : [grid2d(500), grid3d(100), mesh(250_000)];

const libraries = (...names: string[]): { library: string }[] =>
  names.map((library) => ({ library }));

const incompleteCholesky = defineBenchmark({
  name: "incompleteCholesky",
  summary:
    "cg with incomplete Cholesky on the large grids and the mesh. On two cores PETSc uses one block per rank",
  async run(bench) {
    const task = { job: "solve", method: "cg", preconditioner: "incompleteCholesky" };
    const race = await Race.run(
      bench,
      task,
      definite(bench),
      libraries("krylov", "PETSc", "Eigen"),
    );
    return [
      ...race.againstNative(1.2),
      ratio("Against PETSc's ICC, one core", race.mean(1, { library: "PETSc" }), 1),
    ];
  },
});

const ilu = defineBenchmark({
  name: "ilu",
  summary:
    "gmres(30) with no-fill ilu beside PETSc's, on convection-diffusion in 2-D and 3-D, memplus and sherman5",
  async run(bench) {
    const heats = bench.quick
      ? [convection(100, 2)]
      : [convection(300, 2), convection(64, 3), named("memplus"), named("sherman5")];
    const task = { job: "solve", method: "gmres", preconditioner: "ilu" };
    const entrants = [{ library: "krylov", options: { restart: 30 } }, { library: "PETSc" }];
    return (await Race.run(bench, task, heats, entrants)).againstNative(1.2);
  },
});

const amg = defineBenchmark({
  name: "amg",
  summary:
    "cg with amg on the large grids and the mesh, on one core, beside the automatic choice and other multilevel and direct solvers",
  async run(bench) {
    const ours = { library: "krylov", method: "cg", preconditioner: "amg" };
    const auto = { library: "krylov", method: "auto" };
    const [gamg, hypre] = ["amg", "hypre"].map((preconditioner) => ({
      ...ours,
      library: "PETSc",
      preconditioner,
    }));
    const direct = { library: "SciPy", method: "direct" };
    const entrants = [
      ours,
      { ...ours, preconditioner: "incompleteCholesky" },
      { ...ours, preconditioner: "none" },
      auto,
      gamg,
      hypre,
    ];
    const race = await Race.run(bench, { job: "solve" }, definite(bench), entrants, [1]);
    for (const heat of race.results) {
      // In three dimensions the factors would not fit in memory.
      const { input } = heat[0];
      if (input.problem !== "poisson3d")
        heat.push(await bench.measure({ ...direct, job: "solve", input, cores: 1 }));
    }

    const steps: Measurement[] = [];
    for (const n of [100, bench.quick ? 200 : 1000]) {
      steps.push(
        await bench.measure({ ...ours, job: "solve", input: grid2d(n), cores: 1, calls: 1 }),
      );
    }
    const slowdowns = race
      .speedups(1, auto, { library: "krylov", method: "cg" })
      .map(({ speedup }) => speedup);
    const growth = (steps[1].iterations ?? NaN) / (steps[0].iterations ?? NaN);
    return [
      ratio("Against PETSc's GAMG", race.mean(1, gamg, ours), 1),
      ratio("Against hypre", race.mean(1, hypre, ours)),
      ratio("Against SciPy's direct solver, in 2-D", race.mean(1, direct, ours)),
      {
        label: "Automatic choice over our best, worst case",
        value: Math.max(...slowdowns),
        unit: "×",
        atMost: 1.5,
      },
      {
        label: `Steps on the ${steps[1].input.name} over the ${steps[0].input.name}`,
        value: growth,
        unit: "×",
        atMost: 1.5,
      },
    ];
  },
});

const auto = defineBenchmark({
  name: "auto",
  summary:
    "solve(A, b) with no options on every square public matrix, for b = A·ones and b = A·x; the first call of a new process",
  async run(bench) {
    const square = bench.matrices
      .filter(({ rows, cols }) => rows === cols)
      .slice(0, bench.quick ? 1 : undefined);
    const heats = square.flatMap(({ name }) =>
      (["ones", "random"] as const).map((solution) => ({ name, solution })),
    );
    const all = (
      await Race.run(bench, { job: "solve", calls: 1 }, heats, libraries("krylov"), [1])
    ).results.flat();
    const [slowest] = all.filter(({ fault }) => !fault).sort((a, b) => b.seconds - a.seconds);
    const solved = all.length > 0 ? all.filter(({ fault }) => !fault).length : NaN;
    return [
      { label: "Systems solved", value: solved, unit: "", atLeast: all.length },
      {
        label: `The slowest: ${slowest?.input.name ?? "none"}`,
        value: slowest?.seconds ?? NaN,
        unit: "s",
        atMost: 5,
      },
    ];
  },
});

const mathjs = defineBenchmark({
  name: "mathjs",
  summary: "solve(A, b) beside the sparse LU of mathjs, on one core",
  async run(bench) {
    const heats = bench.quick
      ? [grid2d(30)]
      : [grid2d(30), grid2d(100), named("bcsstk14"), named("sherman5")];
    const race = await Race.run(bench, { job: "solve" }, heats, libraries("krylov", "mathjs"), [1]);
    return [ratio("Against mathjs", race.mean(1, { library: "mathjs" }))];
  },
});

export const preconditionedBenchmarks = [incompleteCholesky, ilu, amg, auto, mathjs];
