import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { objectives } from "../problems/objectives.js";
import { finish, inputOf, readRequest } from "./protocol.js";
import { repeat } from "./repeat.js";

type Minimizer = (
  f: (x: Float64Array, gradient: Float64Array) => number,
  x0: Float64Array,
) => { x: Float64Array };

// fmin calls itself an ES module, but ships a script that sets a global.
const main = createRequire(import.meta.url).resolve("fmin");
await import(main);
const { conjugateGradient } = (globalThis as unknown as { fmin: { conjugateGradient: Minimizer } })
  .fmin;
const { version } = JSON.parse(readFileSync(join(main, "../../package.json"), "utf8")) as {
  version: string;
};

const request = readRequest();
const { evaluate, x0 } = objectives[inputOf(request).name]();
const { seconds, result } = await repeat(request, () => {
  let products = 0;
  const { x } = conjugateGradient((point, gradient) => (products++, evaluate(point, gradient)), x0);
  return { x, products };
});
finish(request, () => result.x, { seconds, products: result.products, version: `fmin ${version}` });
