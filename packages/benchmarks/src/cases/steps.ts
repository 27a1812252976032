// A fixed number of steps without a preconditioner, so that every library does the same work.
import { defineBenchmark } from "@krylov/core";
import type { Bench, BenchmarkEntry } from "@krylov/core";
import { convection, elasticity, graph, grid2d, grid3d, mesh, named, random } from "./inputs.js";
import { native, onCores, Race, ratio } from "./race.js";
import type { Heat } from "./race.js";

const everyone = ["krylov", "SciPy", "PETSc", "Eigen"].map((library) => ({ library }));
const scipy = { library: "SciPy" };

const definite = ({ quick }: Bench): Heat[] =>
  quick
    ? [grid2d(150)]
    : [grid2d(500), grid3d(100), mesh(250_000), named("bcsstk16"), named("bcsstk18")];

const cg = defineBenchmark({
  name: "cg",
  summary:
    "300 steps of cg on matrices of 1,024 to a million unknowns; fewer on those that 300 would solve to rounding",
  async run(bench) {
    const main = definite(bench);
    const tiny = { input: grid2d(10), steps: 30 };
    const short = [grid2d(32), graph(200_000)].map((input) => ({ input, steps: 100 }));
    const more = [grid2d(100), elasticity(24), ...short];
    const task = { job: "solve", method: "cg", steps: 300 };
    const race = await Race.run(bench, task, bench.quick ? main : [...main, ...more], everyone);
    const small = await Race.run(bench, task, bench.quick ? [] : [tiny], everyone);
    const names = race.results.slice(0, main.length).map(([{ input }]) => input.name);
    const label = "Against SciPy on the large grids, the mesh and the public matrices";
    return [
      ...race.againstNative(1.5, 0.9),
      ...(bench.quick ? [] : [1, 2]).map((cores) =>
        ratio(
          `Apart from those, on 100 unknowns, ${onCores(cores)}`,
          small.mean(cores, native),
          0.5,
        ),
      ),
      ...[2, 3.5].map((target, i) =>
        ratio(`${label}, ${onCores(i + 1)}`, race.mean(i + 1, scipy, undefined, names), target),
      ),
    ];
  },
});

const minres = defineBenchmark({
  name: "minres",
  summary: "100 steps of minres on the large grids, the mesh and two public matrices",
  async run(bench) {
    const race = await Race.run(
      bench,
      { job: "solve", method: "minres", steps: 100 },
      definite(bench),
      everyone,
    );
    return [
      ...race.againstNative(1.3),
      ratio("Against SciPy, one core", race.mean(1, scipy), 2),
      ratio("Against PETSc, one core", race.mean(1, { library: "PETSc" }), 1),
    ];
  },
});

const symmetric = defineBenchmark({
  name: "symmetric",
  summary: "100 steps of the other symmetric methods on the same matrices, on one core",
  async run(bench) {
    const nearest = { symmlq: "symmlq", cr: "cr", asifcg: "symmlq" };
    const entrants = [
      ...Object.keys(nearest).map((method) => ({ library: "krylov", method })),
      ...["symmlq", "cr"].map((method) => ({ library: "PETSc", method })),
    ];
    const race = await Race.run(
      bench,
      { job: "solve", steps: 100 },
      definite(bench),
      entrants,
      [1],
    );
    return Object.entries(nearest).map(([method, theirs]) =>
      ratio(
        `${method} against PETSc's ${theirs}`,
        race.mean(1, { library: "PETSc", method: theirs }, { library: "krylov", method }),
        1,
      ),
    );
  },
});

const nonsymmetric = (method: string, steps: number): BenchmarkEntry =>
  defineBenchmark({
    name: method,
    summary: `${steps} steps of ${method} on convection-diffusion in 2-D and 3-D, memplus and sherman5`,
    async run(bench) {
      const heats = bench.quick
        ? [convection(100, 2)]
        : [convection(400, 2), convection(64, 3), named("memplus"), named("sherman5")];
      const options = method === "gmres" ? { restart: 30 } : undefined;
      const entrants = [{ library: "krylov", options }, ...everyone.slice(1)];
      const race = await Race.run(bench, { job: "solve", method, steps }, heats, entrants);
      return [
        ...race.againstNative(1.3),
        ratio("Against SciPy, one core", race.mean(1, scipy), 2),
        ratio("Against PETSc, one core", race.mean(1, { library: "PETSc" }), 1),
      ];
    },
  });

/** Each input with the steps that bring ‖Aᴴr‖ down to 1e-8·‖Aᴴb‖. Libraries differ in how they stop. */
async function rectangular(bench: Bench, method: string): Promise<Heat[]> {
  const inputs = bench.quick
    ? [random(10_000, 2000, 5)]
    : [...["illc1850", "small2", "Franz6_id1959_aug"].map(named), random(500_000, 200_000, 10)];
  const trial = { library: "krylov", job: "lstsq", method, cores: 1, calls: 1 };
  const heats: Heat[] = [];
  for (const input of inputs) {
    const options = { criterion: "normal-residual" };
    const { iterations: steps } = await bench.measure({ ...trial, input, options });
    if (steps) heats.push({ input, steps });
  }
  return heats;
}

const leastSquares = (method: string): BenchmarkEntry =>
  defineBenchmark({
    name: method,
    summary: `${method} on three public matrices and a random one with 5 million entries, for the steps that each needs to reach 1e-8`,
    async run(bench) {
      const [plain, estimating] = [
        { library: "krylov", options: undefined },
        { library: "krylov", options: { errorEstimate: true } },
      ];
      const entrants = method === "lsqr" ? [...everyone, estimating] : [plain, scipy];
      const race = await Race.run(
        bench,
        { job: "lstsq", method },
        await rectangular(bench, method),
        entrants,
      );
      const findings = [1.5, 2.5].map((target, i) =>
        ratio(`Against SciPy, ${onCores(i + 1)}`, race.mean(i + 1, scipy, plain), target),
      );
      if (method !== "lsqr") return findings;
      const extra = 100 * (race.mean(1, estimating, plain) - 1);
      return [
        ...race.againstNative(1.2, undefined, plain),
        ...findings,
        { label: "Time added by the error estimate", value: extra, unit: "%", atMost: 10 },
      ];
    },
  });

export const stepBenchmarks = [
  cg,
  minres,
  symmetric,
  nonsymmetric("gmres", 90),
  nonsymmetric("bicgstab", 60),
  leastSquares("lsqr"),
  leastSquares("lsmr"),
];
