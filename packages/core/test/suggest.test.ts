import { cg, eigsh, lstsq, registry, solve } from "krylov";
import { expect, test } from "vitest";

const [A, b] = [[[2]], [1]];

test.each([
  ["tol", "rtol"],
  ["maxiter", "maxIterations"],
  ["maxit", "maxIterations"],
  ["sigma", "shift"],
  ["initialGuess", "x0"],
  ["M", "preconditioner"],
  ["callback", "onIteration"],
  ["shfit", "shift"],
  ["max_iterations", "maxIterations"],
])("for the option %s, a solver suggests %s", (word, meant) => {
  for (const call of [solve, cg])
    expect(() => call(A, b, { [word]: 1 })).toThrow(`Did you mean "${meant}"?`);
});

test("other calls and the registry know such words too", () => {
  expect(() => lstsq(A, b, { iter_lim: 1 })).toThrow('Did you mean "maxIterations"?');
  expect(() => eigsh(A, 1, { return_eigenvectors: false })).toThrow('Did you mean "vectors"?');
  expect(() => solve(A, b, { method: "pcg" })).toThrow('Did you mean "cg"?');
  expect(() => registry.get("preconditioner", "ichol")).toThrow('mean "incompleteCholesky"?');
});

test.each(["banana", "verbose", "z", "colour"])("nothing is near %s", (word) => {
  expect(() => solve(A, b, { [word]: 1 })).toThrow(new RegExp(`no option "${word}"\\.$`));
  expect(() => registry.get("solver", word)).toThrow(new RegExp(`"${word}"\\. Known: `));
});
