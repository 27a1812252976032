import { defineBenchmark } from "@krylov/core";
import { grid2d, grid3d } from "./inputs.js";
import { Race, ratio } from "./race.js";

export const mpiMultigrid = defineBenchmark({
  name: "mpiMultigrid",
  summary:
    "The automatic solve on two ranks, beside cg with PETSc's GAMG and with hypre, to 1e-8 with the set-up. krylov's time includes distributing the rows",
  async run(bench) {
    const ours = { library: "krylov MPI", method: "auto" };
    const peers = ["amg", "hypre"].map((preconditioner) => ({
      library: "PETSc",
      method: "cg",
      preconditioner,
    }));
    const grids = bench.quick ? [grid2d(200)] : [grid2d(1000), grid3d(100)];
    const race = await Race.run(bench, { job: "solve" }, grids, [ours, ...peers], [2]);
    return race
      .speedups(2, { library: "PETSc" }, ours)
      .map(({ name, speedup }) => ratio(`Against the better of the two, ${name}`, speedup, 1));
  },
});
