import { createRegistry, defineProblem, resolveOptions } from "@krylov/core";
import { describe, expect, test } from "vitest";

const entry = (name) => defineProblem({ name, summary: name, create: () => ({}) });
const plugin = (name, ...names) => ({ name, entries: names.map(entry) });
const withCode = (code) => expect.objectContaining({ code });

describe("a registry", () => {
  test("lists its entries in order, by kind", () => {
    const registry = createRegistry([plugin("one", "b", "a")]).use(plugin("two", "c"));
    expect(registry.list("problem").map(({ name }) => name)).toEqual(["b", "a", "c"]);
    expect(registry.list("solver")).toEqual([]);
    expect(registry.get("problem", "a")).toMatchObject({ kind: "problem", tier: "recommended" });
    expect(createRegistry().list()).toEqual([]);
  });

  test("refuses a whole plugin for one name that is taken", () => {
    const registry = createRegistry([plugin("one", "a")]);
    expect(() => registry.use(plugin("two", "b", "a"))).toThrow(withCode("duplicate-name"));
    expect(registry.has("problem", "b")).toBe(false);
  });

  test("answers an unknown name with the known ones", () => {
    const registry = createRegistry([plugin("one", "alpha", "beta")]);
    expect(() => registry.get("problem", "alpah")).toThrow(/mean "alpha".*alpha, beta/);
    expect(() => registry.list("problems")).toThrow(withCode("unknown-name"));
  });

  test.each([undefined, {}, { name: "x", entries: [{ name: "y" }] }])(
    "refuses %o as a plugin",
    (bad) => {
      expect(() => createRegistry([bad])).toThrow(withCode("invalid-argument"));
    },
  );
});

describe("resolveOptions", () => {
  const specs = {
    rtol: { type: "number", min: 0, default: 1, summary: "" },
    maxIterations: { type: "integer", max: Infinity, summary: "" },
    side: { type: "choice", choices: ["left", "right"], summary: "" },
  };
  const resolve = (given) => resolveOptions("f", specs, given);

  test("fills in defaults, for undefined too", () => {
    expect(resolve({ rtol: undefined, maxIterations: Infinity })).toEqual({
      rtol: 1,
      maxIterations: Infinity,
    });
  });

  test.each([
    ["tol", "rtol"],
    ["maxiter", "maxIterations"],
    ["Side", "side"],
  ])("suggests for %s the option %s", (typed, meant) => {
    expect(() => resolve({ [typed]: 1 })).toThrow(`Did you mean "${meant}"?`);
  });

  test.each([
    { rtol: NaN },
    { rtol: -1 },
    { rtol: "1" },
    { rtol: Infinity },
    { maxIterations: 1.5 },
    { side: "up" },
    { rtol: null },
  ])("refuses %o", (given) => expect(() => resolve(given)).toThrow(withCode("invalid-option")));

  test("does not take inherited names for options", () => {
    expect(() => resolve({ constructor: 1 })).toThrow(withCode("unknown-option"));
  });
});
