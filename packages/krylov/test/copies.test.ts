// Results cross to a worker by structuredClone, and to a file or a server as JSON.
import * as k from "krylov";
import { describe, expect, test } from "vitest";
import { ones, product, relativeError } from "../../../test/support/plain.js";
import { calls } from "./wrong-kinds/calls.js";

const A = k.poisson2d(6);
const b = product(A, ones(36));
const bowl = (x, gradient) => ((gradient[0] = 2 * (x[0] - 1)), (x[0] - 1) ** 2);
const lastOf = (run) => {
  for (let next = run.next(); ; next = run.next()) if (next.done) return next.value;
};

const results = {
  solve: () => k.solve(A, b, { history: true }),
  solveAsync: () => k.solveAsync(A, b),
  cg: () => k.cg(A, b, { coefficients: true }),
  lstsq: () => k.lstsq(A, b),
  solveMany: () => k.createSolver(A).solveMany([b])[0],
  iterate: () => lastOf(k.createSolver(A).iterate(b)),
  svds: () => k.svds(A, 2),
  eigsh: () => k.eigsh(A, 2),
  pca: () => k.pca(A, 2),
  minimize: () => k.minimize(bowl, [0]),
};

/** Every vector in a value, as an array under its path. One that JSON made an object of is missed. */
function vectorsIn(value, path = "") {
  if (Object(value) !== value) return [];
  if (value.length > 0 && typeof value[0] === "number")
    return [[path, Array.from(value, (entry) => entry + 0)]];
  return Object.entries(value).flatMap(([key, field]) => vectorsIn(field, `${path}.${key}`));
}

describe.each([
  ["structuredClone", structuredClone],
  ["JSON", (value) => JSON.parse(JSON.stringify(value))],
])("after %s", (_, copy) => {
  test.each(Object.keys(results))("a result of %s has all its vectors", async (name) => {
    const result = await results[name]();
    expect(vectorsIn(result).length).toBeGreaterThan(0);
    expect(vectorsIn(copy(result))).toEqual(vectorsIn(result));
  });

  test("so has every other result that says whether it converged", async () => {
    const lost = [];
    for (const [name, call, makeArguments] of calls.filter(([name]) => !name.startsWith("new "))) {
      const [result] = [await call(...makeArguments())].flat();
      if (result?.converged === undefined) continue;
      if (String(vectorsIn(copy(result))) !== String(vectorsIn(result))) lost.push(name);
    }
    expect(lost).toEqual([]);
  });

  test("a matrix and a result are taken back", () => {
    const again = k.solve(copy(A), b, { x0: copy(k.solve(A, b)).x });
    expect(relativeError(again.x, ones(36))).toBeLessThan(1e-7);
    const largest = 4 + 4 * Math.cos(Math.PI / 7);
    const resumed = k.svds(copy(A), 2, { resume: copy(k.svds(A, 1)) });
    expect(resumed.values[0]).toBeCloseTo(largest, 7);
    expect(k.eigsh(copy(A), 2, { resume: copy(k.eigsh(A, 1)) }).values[1]).toBeCloseTo(largest, 7);
  });
});
