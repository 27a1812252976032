import { defineBenchmark } from "@krylov/core";
import type { Finding } from "@krylov/core";
import { system } from "./inputs.js";
import { Race, ratio } from "./race.js";

const ours = { library: "krylov" };
const PEERS = { cholesky: "CHOLMOD", lu: "UMFPACK" };
const FACTORED = [
  { name: "plate", method: "cholesky", atLeast: 0.7 },
  { name: "rubber", method: "cholesky", atLeast: 0.7 },
  { name: "beam_p2", method: "cholesky", atLeast: 0.35 },
  { name: "transport", method: "lu", atLeast: 0.8 },
  { name: "helmholtz", method: "lu", atLeast: 0.8 },
] as const;

const direct = defineBenchmark({
  name: "direct",
  summary: "cholesky and lu beside CHOLMOD and UMFPACK: ordering, factoring and one solve",
  async run(bench) {
    const findings: Finding[] = [];
    for (const { name, method, atLeast } of bench.quick ? FACTORED.slice(2) : FACTORED) {
      const trial = { job: "factor", method, input: system(name), cores: 1, calls: 3 };
      const one = await bench.measure({ ...trial, ...ours });
      const peer = await bench.measure({ ...trial, library: PEERS[method] });
      const label = `${method} against ${PEERS[method]}, ${name}, one core`;
      findings.push(ratio(label, peer.seconds / one.seconds, atLeast));
      if (name !== "beam_p2") continue;
      const two = await bench.measure({ ...trial, ...ours, cores: 2 });
      const differs = one.details && two.details && one.details.checksum !== two.details.checksum;
      findings.push(ratio(`Two threads against one, ${name}`, one.seconds / two.seconds, 1.4), {
        label: "Answers whose bits change with the threads",
        value: Number(differs),
        unit: "",
        atMost: 0,
      });
    }
    return findings;
  },
});

const many = defineBenchmark({
  name: "many",
  summary:
    "Fifty right-hand sides through createSolver, with the set-up, beside one CHOLMOD factorization and a loop, on one core",
  async run(bench) {
    const peer = { library: "CHOLMOD", method: "cholesky" };
    const ways = ["solve", "solveMany"].map((method) => ({ ...ours, method }));
    const heats = (bench.quick ? ["plate"] : ["surface", "plate"]).map(system);
    const race = await Race.run(bench, { job: "many", calls: 2 }, heats, [...ways, peer], [1]);
    return ways.flatMap((way) =>
      heats.map(({ name }) =>
        ratio(`${way.method} against CHOLMOD, ${name}`, race.mean(1, peer, way, [name]), 0.8),
      ),
    );
  },
});

const shifted = defineBenchmark({
  name: "shifted",
  summary:
    "An indefinite system, the 30³ Poisson matrix with shift: 3 and b = ones: the automatic choice beside our methods for it, on one core",
  async run(bench) {
    const n = bench.quick ? 10 : 30;
    const input = { name: `Poisson ${n}³`, problem: "poisson3d", options: { n } };
    const trial = { ...ours, job: "shifted", input, options: { shift: 3 }, cores: 1, calls: 3 };
    const auto = await bench.measure({ ...trial, method: "auto" });
    const times: number[] = [];
    for (const method of ["minres", "minresQlp", "symmlq", "asifcg", "cr", "cg"]) {
      const { fault, seconds } = await bench.measure({ ...trial, method });
      if (!fault) times.push(seconds);
    }
    const value = times.length > 0 ? auto.seconds / Math.min(...times) : NaN;
    return [
      { label: "Automatic choice", value: auto.seconds, unit: "s" },
      { label: "Its time over that of our best method", value, unit: "×", atMost: 3 },
    ];
  },
});

export const directBenchmarks = [direct, many, shifted];
