// The worker. It does one task at a time; the page cancels a task by ending the worker.
import { benchmarksPlugin } from "@krylov/benchmarks";
import { configure, registry, startThreads } from "krylov";
import type { Reply, Request, Sample, TaskName, Tasks } from "../protocol.js";
import { listEntries } from "./catalogue.js";
import { measureOrthogonality } from "./orthogonality.js";
import { runSolver, runSvd } from "./runs.js";
import { load } from "./system.js";

registry.use(benchmarksPlugin);
const started = startThreads();

const reply = (message: Reply): void => postMessage(message);
const report = (samples: Sample[]): void => reply({ samples });

const tasks: {
  [Name in TaskName]: (input: Tasks[Name]["input"]) => Promise<Tasks[Name]["output"]>;
} = {
  catalogue: async () => ({ entries: listEntries(registry), threads: await started }),
  describe: async ({ source }) => (await load(source)).facts,
  solve: async ({ source, contestant }) => runSolver(await load(source), contestant, report),
  svds: async ({ source, contestant, k }) => runSvd(await load(source), contestant, k, report),
  orthogonality: async ({ source, reorthogonalization, steps }) =>
    measureOrthogonality((await load(source)).A, reorthogonalization, steps),
};

async function serve<Name extends TaskName>(request: Request<Name>): Promise<void> {
  try {
    const available = await started;
    configure({ threads: Math.min(request.threads ?? available, available) });
    reply({ output: await tasks[request.task](request.input) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => void serve(data));
