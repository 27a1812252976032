// The krylov package with one more benchmark in its registry.
import { defineBenchmark, registry } from "../../krylov/dist/index.js";

export * from "../../krylov/dist/index.js";

const input = { name: "grid", problem: "poisson2d", options: { n: 10 } };
const tiny = defineBenchmark({
  name: "tiny",
  summary: "Five steps of cg",
  async run(bench) {
    for (const library of ["krylov", "SciPy", "absent"]) {
      await bench.measure({ library, job: "solve", method: "cg", steps: 5, input, cores: 1 });
    }
    return [];
  },
});
registry.use({ name: "test", entries: [tiny] });
