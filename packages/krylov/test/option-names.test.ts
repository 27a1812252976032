import { expect, test } from "vitest";
import {
  addNoise,
  convectionDiffusion,
  ellipseSpectrum,
  lstsq,
  poisson2d,
  registry,
  shaw,
  solve,
} from "krylov";

const A = convectionDiffusion(6);
const b = Float64Array.from({ length: 36 }, (_, i) => Math.sin(i + 1));
const start = b.map((_, i) => Math.cos(3 * i));
const noisy = shaw(64);
const systems = {
  normalSymmlq: [ellipseSpectrum(18), b],
  hybridGcv: [noisy.A, addNoise(noisy.b, 1e-3).b],
};
const run = (method, options) =>
  (registry.has("solver", method) ? solve : lstsq)(...(systems[method] ?? [A, b]), {
    method,
    maxIterations: method === "hybridGcv" ? 200 : 7,
    ...options,
  });

test.each([
  ["usymqr", { start }, { startVector: start }],
  ["usymlq", { point: "lq" }, { galerkinPoint: false }],
  ["normalSymmlq", { point: "galerkin" }, { galerkinPoint: true }],
  ["glsqr", { start: "constant" }, { initialVector: "constant" }],
  ["lslq", { point: "lslq" }, { transferToLsqr: false }],
  ["lslq", { delay: 1 }, { window: 1 }],
  ["hybridGcv", { maxRestarts: 20 }, { restart: true }],
])("an option of %s has an effect, and its old name has the same (%#)", (method, current, old) => {
  const result = run(method, current);
  expect(result).not.toEqual(run(method, {}));
  expect(run(method, old)).toEqual(result);
  expect(run(method, { ...old, ...current })).toEqual(result);
});

test("two names that disagree are refused, and a typo is led to the current name", () => {
  expect(() => run("lslq", { delay: 1, window: 2 })).toThrow("window is an old name for delay");
  expect(() => run("usymlq", { galerkinPoint: 1 })).toThrow("galerkinPoint of usymlq must be");
  expect(() => run("usymqr", { startVec: b })).toThrow('Did you mean "start"?');
});

test("every linear method with restart accepts Infinity", () => {
  const K = poisson2d(6);
  const rhs = new Float64Array(36);
  K.apply(b, rhs);
  const methods = [...registry.list("solver"), ...registry.list("least-squares")].filter(
    ({ options }) => options.restart && !options.restart.aliasOf,
  );
  expect(methods.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["gmres", "lsqr", "alsqr", "irlsqr"]),
  );
  for (const method of methods) {
    const { x } = method(K, rhs, { restart: Infinity, rtol: 1e-11 });
    expect(Math.max(...x.map((entry, i) => Math.abs(entry - b[i]))), method.name).toBeLessThan(
      1e-8,
    );
  }
});
