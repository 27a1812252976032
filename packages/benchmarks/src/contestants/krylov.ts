import { join } from "node:path";
import { Arena, attachOperator, configure, startThreads } from "@krylov/core";
import { readMatrix } from "@krylov/io/node";
import { solvePressure } from "@krylov/nonlinear";
import type { Library } from "../library.js";
import { objectives } from "../problems/objectives.js";
import { plumeDensity, plumeSource } from "../problems/plume.js";
import { factorJobs } from "./factors.js";
import { overheadJobs } from "./overheads.js";
import { finish, inputOf, readCsr, readDoubles, readRequest } from "./protocol.js";
import type { Job, Outcome } from "./protocol.js";
import { repeat } from "./repeat.js";

const request = readRequest();
const { folder, method, preconditioner, steps, rtol, k } = request;
const library = (await import(request.library)) as Library;
const options = JSON.parse(request.options) as object;

function linear(call: Library["solve"], b: Float64Array = readDoubles(folder, "b")): () => Outcome {
  const A = readCsr(request);
  const choice = method === "auto" ? {} : { method, preconditioner };
  const all = { ...choice, rtol, maxIterations: steps || undefined, ...options };
  return () => {
    const { x, iterations, products } = call(A, b, all);
    return { answer: () => x, iterations, products };
  };
}

const jobs: Record<string, Job> = {
  ...factorJobs(library, request),
  ...overheadJobs(library, request),
  shifted: () => linear(library.solve, new Float64Array(request.rows).fill(1)),
  solve: () => linear(library.solve),
  lstsq: () => linear(library.lstsq),
  threads() {
    const solve = linear(library.solve);
    const totals = [0, 0];
    const timed = (threads: number, slot: number): Outcome => {
      configure({ threads });
      const start = performance.now();
      const outcome = solve();
      totals[slot] += performance.now() - start;
      return outcome;
    };
    // The first call compiles the kernels, which neither side should pay for.
    solve();
    return () => {
      timed(1, 0);
      const { answer } = timed(request.cores, 1);
      return { answer, details: { slowdown: totals[1] / totals[0] } };
    };
  },
  svds() {
    const A = readCsr(request);
    return () => {
      const { values, u, v, products } = library.svds(A, k, { method, rtol, ...options });
      const answer = (): number[] => [values, u.values, v.values].flatMap((part) => [...part]);
      return { answer, products };
    };
  },
  product() {
    const arena = new Arena();
    const product = attachOperator(arena, readCsr(request));
    const [x, y] = [arena.copy(readDoubles(folder, "b")), arena.float64(request.rows)];
    return () => {
      product.apply(x, y);
      return { answer: () => y, products: 1 };
    };
  },
  minimize() {
    const { evaluate, x0 } = objectives[inputOf(request).name]();
    return () => {
      const { x, iterations, evaluations } = library.minimize(evaluate, x0, {
        rtol: 0,
        atol: rtol,
      });
      return { answer: () => x, iterations, products: evaluations };
    };
  },
  pressure: () => () => {
    const side = Math.sqrt(request.rows);
    const { x, iterations } = solvePressure(plumeDensity, plumeSource, {
      grid: [side, side],
      rtol,
    });
    return { answer: () => x, iterations };
  },
  read: () => async () => {
    const { values } = await readMatrix(join(folder, `${method}.mtx`));
    return { answer: () => values };
  },
  table: () => async () => {
    const { values } = await readMatrix(join(folder, `table.${method}`));
    return { answer: () => values };
  },
};

configure({ backend: "wasm", threads: request.cores });
await startThreads();
const { seconds, result } = await repeat(request, jobs[request.job]());
const { answer, ...figures } = result;
finish(request, answer, { seconds, version: `Node ${process.versions.node}`, ...figures });
