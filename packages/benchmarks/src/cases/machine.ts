// How krylov uses the machine: bandwidth, memory, shared cores and browsers.
import { defineBenchmark } from "@krylov/core";
import type { Bench, BenchmarkInput, Measurement, Trial } from "@krylov/core";
import { elasticity, graph, grid2d, grid3d, mesh, named } from "./inputs.js";
import { geometricMean, onCores, Race, ratio } from "./race.js";

const ours = { library: "krylov" };
const megabytes = (bytes: number = NaN): number => bytes / 1e6;

function cg(bench: Bench, input: BenchmarkInput, settings: Partial<Trial>): Promise<Measurement> {
  return bench.measure({ ...ours, job: "solve", method: "cg", input, cores: 1, ...settings });
}

const product = defineBenchmark({
  name: "product",
  summary:
    "One sparse product on matrices far larger than the cache. All their values and the two vectors count as traffic, and no index. Only half of the grid's values are stored, so its share can pass 100%",
  async run(bench) {
    const entrants = [ours, { library: "PETSc" }, { library: "Eigen" }];
    const { results } = await Race.run(
      bench,
      { job: "product" },
      bench.quick ? [grid3d(60)] : [grid3d(200), elasticity(48)],
      entrants,
    );
    return results
      .flat()
      .filter(({ library }) => library === "krylov")
      .map(({ input, cores, bandwidthShare = NaN }) => ({
        label: `Share of the memory bandwidth, ${input.name}, ${onCores(cores)}`,
        value: 100 * bandwidthShare,
        unit: "%",
        atLeast: 80,
      }));
  },
});

const scaling = defineBenchmark({
  name: "scaling",
  summary: "100 steps of cg on grids of one and of ten million unknowns, on one core",
  async run(bench) {
    const [small, large] = bench.quick ? [20, 43] : [100, 215];
    const first = await cg(bench, grid3d(small), { steps: 100, calls: 3 });
    const second = await cg(bench, grid3d(large), { steps: 100, calls: 2 });
    const memory = megabytes(second.peakBytes) / megabytes(first.peakBytes);
    return [
      { label: "Growth of the time", value: second.seconds / first.seconds, unit: "×", atMost: 12 },
      { label: "Growth of the peak memory", value: memory, unit: "×", atMost: 12 },
    ];
  },
});

const memory = defineBenchmark({
  name: "memory",
  summary: "The peak resident memory of the whole process, and the cost of a tiny solve",
  async run(bench) {
    const large = await cg(bench, grid3d(bench.quick ? 30 : 100), { cores: 2, calls: 1 });
    const tiny = {
      ...ours,
      job: "solve",
      cores: 1,
      input: { name: "3×3", problem: "randomSparse", options: { n: 3, rows: 3 } },
    };
    const some = await bench.measure({ ...tiny, calls: 10_000 });
    const more = await bench.measure({ ...tiny, calls: 20_000 });
    return [
      {
        label: `cg on the ${large.input.name}`,
        value: megabytes(large.peakBytes),
        unit: "MB",
        atMost: 400,
      },
      {
        label: "Added by 10,000 more small solves",
        value: megabytes(more.peakBytes) - megabytes(some.peakBytes),
        unit: "MB",
      },
      { label: "A warm 3×3 solve", value: 1e6 * more.seconds, unit: "µs", atMost: 100 },
    ];
  },
});

const contention = defineBenchmark({
  name: "contention",
  summary:
    "300 steps of cg while another process keeps one of the two cores busy. Calls on one thread and on two alternate in one process",
  async run(bench) {
    const slowdowns: number[] = [];
    for (const input of bench.quick
      ? [grid2d(150)]
      : [grid2d(100), grid2d(500), graph(50_000), named("bcsstk16")]) {
      const trial = { job: "threads", steps: 300, contended: true, cores: 2 };
      const { details } = await cg(bench, input, trial);
      const exists = input.problem || bench.matrices.some(({ name }) => name === input.name);
      if (exists) slowdowns.push(details?.slowdown ?? NaN);
    }
    return [
      {
        label: "Time of two threads over one, worst case",
        value: Math.max(...slowdowns),
        unit: "×",
        atMost: 1.2,
      },
    ];
  },
});

const browser = defineBenchmark({
  name: "browser",
  summary: "300 steps of cg in Chromium and in Node, on one thread",
  async run(bench) {
    const heats = bench.quick ? [grid2d(150)] : [grid2d(500), mesh(100_000), named("bcsstk16")];
    const race = await Race.run(
      bench,
      { job: "solve", method: "cg", steps: 300 },
      heats,
      [ours, { library: "Chromium" }],
      [1],
    );
    const value = geometricMean(
      race.speedups(1, { library: "Chromium" }).map(({ speedup }) => speedup),
    );
    return [{ label: "Time in Chromium over Node", value, unit: "×", atMost: 1.2 }];
  },
});

const mpi = defineBenchmark({
  name: "mpi",
  summary: "300 steps of cg with Jacobi on the 100³ grid, with one thread per rank",
  async run(bench) {
    const task = { job: "solve", method: "cg", preconditioner: "jacobi", steps: 300 };
    const ranks = { library: "krylov MPI" };
    const race = await Race.run(
      bench,
      task,
      [grid3d(bench.quick ? 50 : 100)],
      [ranks, { library: "PETSc" }],
    );
    const [one, two] = race.results[0].filter(({ library }) => library === ranks.library);
    const { reductionSeconds = NaN, bytesPerSecond = NaN, ownBytes = NaN } = two.details ?? {};
    return [
      ratio("Two ranks against one", one.seconds / two.seconds, 1.6),
      ratio("Against PETSc, two ranks", race.mean(2, { library: "PETSc" }, ranks), 1),
      {
        label: "Memory of one of two ranks over that of one, above an idle rank's",
        value: (100 * ownBytes) / (one.details?.ownBytes ?? NaN),
        unit: "%",
        atMost: 60,
      },
      {
        label: "Time per row and step, one rank",
        value: (1e9 * one.seconds) / task.steps / (one.details?.rows ?? NaN),
        unit: "ns",
      },
      { label: "Latency: one reduction on two ranks", value: 1e6 * reductionSeconds, unit: "µs" },
      {
        label: "Bandwidth: a product whose entries all cross between two ranks",
        value: bytesPerSecond / 1e9,
        unit: "GB/s",
      },
    ];
  },
});

export const machineBenchmarks = [product, scaling, memory, contention, browser, mpi];
