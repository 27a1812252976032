// The part of the Chromium contestant that runs in the page.
import { configure } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import type { Reply, Request } from "./protocol.js";
import { repeat } from "./repeat.js";

/** Fetches the input, times `cg` on it, and sends the answer back. */
export async function run(request: Request): Promise<Omit<Reply, "version">> {
  const load = async (name: string): Promise<ArrayBuffer> => (await fetch(name)).arrayBuffer();
  const A = CsrMatrix.adopt({
    ...request,
    rowPointers: new Int32Array(await load("pointers")),
    columnIndices: new Int32Array(await load("columns")),
    values: new Float64Array(await load("values")),
  });
  const b = new Float64Array(await load("b"));
  configure({ backend: "wasm", threads: 1 });
  const options = { rtol: request.rtol, maxIterations: request.steps };
  const { seconds, result } = await repeat(request, () => cg(A, b, options));
  await fetch("answer", { method: "PUT", body: new Float64Array(result.x) });
  return { seconds, iterations: result.iterations, products: result.products };
}
