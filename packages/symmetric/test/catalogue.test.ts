import { defineSolver } from "@krylov/core";
import { poisson2d } from "@krylov/gallery";
import {
  cg,
  chebyshev,
  mcr,
  minres,
  restartedMinres,
  symmetricPlugin,
  symmlq,
  variational,
} from "@krylov/symmetric";
import { conformanceCases } from "@krylov/testing";
import { describe, expect, test } from "vitest";
import { withVectorCount } from "../../../test/support/vectors.js";
import { named, normal, uneven } from "./support.js";

const methods = symmetricPlugin.entries;
const recommended = methods.filter(({ tier }) => tier === "recommended");

test("the recommended methods", () => {
  expect(recommended.map(({ name }) => name)).toEqual([
    "cg",
    "minres",
    "minresQlp",
    "symmlq",
    "cr",
    "asifcg",
    "chebyshev",
  ]);
  for (const { supports } of recommended)
    expect(supports).toEqual({ complex: true, preconditioner: true, distributed: true });
});

test.each(named(methods.filter(({ tier }) => tier === "classic")))(
  "%s names its replacement",
  (_, { advice }) => {
    expect(recommended.map(({ name }) => name)).toContain(/Use (\w+)/.exec(advice)[1]);
  },
);

/** The most long vectors that the method holds at once, beside x and b. */
function countVectors(method, options) {
  const [counted, peak] = withVectorCount(defineSolver, method, 121);
  expect(counted(poisson2d(11), normal(121), options).converged).toBe(true);
  return peak();
}

test.each(
  named(methods.filter(({ storage }) => /^\d+ vectors beside x and b($|; \d+ with)/.test(storage))),
)("%s stores exactly the vectors that it states", (_, method) => {
  const [, plain, preconditioned = plain] = /^(\d+)[^;]*(?:; (\d+))?/.exec(method.storage);
  expect(countVectors(method, { rtol: 1e-6 })).toBe(+plain);
  if (method.supports.preconditioner)
    expect(countVectors(method, { rtol: 1e-6, preconditioner: uneven })).toBe(+preconditioned);
});

test("the storage that depends on options", () => {
  expect(countVectors(chebyshev, { interval: [0.1, 8] })).toBe(1);
  expect(countVectors(chebyshev, { preconditioner: uneven })).toBe(3);
  expect(countVectors(restartedMinres, { restart: 10 })).toBe(12);
});

describe.each(
  [
    [cg, { variant: "preliminary" }],
    [minres, { point: "cg" }],
    [symmlq, { point: "lq" }],
    [mcr, { threshold: Infinity }],
    [variational, { mu: 4 }],
  ].map(([method, options]) => ({ method, options })),
)("$method.name with $options", ({ method, options }) => {
  test("conforms", () => {
    const failures = conformanceCases(method, { options }).flatMap(({ name, run }) => {
      try {
        run();
        return [];
      } catch (error) {
        return [`${name}: ${error.message}`];
      }
    });
    expect(failures).toEqual([]);
  });
});
