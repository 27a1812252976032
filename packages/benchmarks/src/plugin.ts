import type { Plugin } from "@krylov/core";
import { directBenchmarks } from "./cases/direct.js";
import { fieldBenchmarks } from "./cases/field.js";
import { fileBenchmarks } from "./cases/files.js";
import { machineBenchmarks } from "./cases/machine.js";
import { nonlinearBenchmarks } from "./cases/nonlinear.js";
import { overheadBenchmarks } from "./cases/overheads.js";
import { preconditionedBenchmarks } from "./cases/preconditioned.js";
import { mpiMultigrid } from "./cases/ranks.js";
import { spectralBenchmarks } from "./cases/spectral.js";
import { stepBenchmarks } from "./cases/steps.js";
import { problems } from "./problems/index.js";

/** The benchmarks, and the generated problems that only they use, for a registry. */
export const benchmarksPlugin: Plugin = {
  name: "@krylov/benchmarks",
  entries: [
    ...problems,
    ...fieldBenchmarks,
    ...directBenchmarks,
    ...overheadBenchmarks,
    ...stepBenchmarks,
    ...preconditionedBenchmarks,
    ...spectralBenchmarks,
    ...nonlinearBenchmarks,
    ...machineBenchmarks,
    mpiMultigrid,
    ...fileBenchmarks,
  ],
};
