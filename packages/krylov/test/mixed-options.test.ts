// Options that work alone may fail where they meet. Each seed draws a method and a mix of options,
// and x is compared with the answer of Gaussian elimination.
import { createRandom, lstsq, lstsqAsync, registry, solve, solveAsync } from "krylov";
import { expect, test } from "vitest";
import {
  eliminate,
  plus,
  product,
  randomMatrix,
  randomVector,
  relativeError,
  times,
  unitVectors,
} from "./dense-reference.js";

const SEEDS = Array.from({ length: 300 }, (_, k) => k + 1);

/** The options and forms that systems and fits share. */
function draw(seed, kind) {
  const random = createRandom(seed + (kind === "solver" ? 0 : 1e6));
  const maybe = (value) => (random.uniform() < 0.4 ? value : undefined);
  const pick = (list) => list[random.integer(list.length)];
  const method =
    maybe("auto") ?? pick(registry.list(kind).filter(({ requires }) => !requires.structure));
  const {
    name,
    requires = {},
    supports = { complex: true, preconditioner: true },
    definition,
  } = method;
  const field = (supports.complex && maybe("complex")) || "real";
  const unit = pick([1, 1, 1e-40, 1e40]);

  const present = (A) => {
    A.values.set(times(unit, A.values));
    const products = {
      apply: (x, y) => y.set(product(A, x)),
      applyAdjoint: (x, y) => y.set(product(A, x, { adjoint: true })),
    };
    if (!requires.entries && maybe(true)) return { rows: A.rows, cols: A.cols, field, ...products };
    return (field === "real" && maybe(A.toArray())) || A;
  };
  const preconditioner = (size) =>
    supports.preconditioner && maybe(true)
      ? randomMatrix(size, size, { field, diagonal: 1, spread: 0.02, hermitian: true, seed })
      : undefined;
  const errorTolerance = !name || definition.errorNorm ? maybe(1e-8) : undefined;
  const options = {
    method: name,
    errorTolerance,
    rtol: errorTolerance ? undefined : 1e-10,
    history: maybe(true),
  };
  const start = (size) =>
    maybe(times(pick([1e-3, 1, 1e3]) / unit, randomVector(size, field, seed + 1)));
  return {
    maybe,
    pick,
    name,
    requires,
    definition,
    field,
    unit,
    present,
    preconditioner,
    options,
    start,
  };
}

/** The solution of apply(x) = b, for a real-linear map. */
function inverted(apply, b) {
  const columns = unitVectors(b.length).map(apply);
  return eliminate(
    Array.from(b, (_, i) => columns.map((column) => column[i])),
    b,
  );
}

function expectAnswer(result, exact, options, slack = 1) {
  const context = `${result.message} With ${Object.keys(options).filter((key) => options[key] !== undefined)}.`;
  expect(result.converged, context).toBe(true);
  expect(relativeError(result.x, exact), context).toBeLessThan(
    options.errorTolerance ? 1e-7 : slack * 1e-8,
  );
}

test.each(SEEDS)("a system with the options of seed %i", async (seed) => {
  const { maybe, pick, name, requires, field, unit, present, preconditioner, options, start } =
    draw(seed, "solver");
  const n = pick([1, 2, 9, 16]);
  const A = randomMatrix(n, n, {
    field,
    diagonal: 1,
    spread: 0.05,
    hermitian: requires.symmetric || maybe(true),
    seed,
  });
  const b = randomVector(n, field, seed + 2);
  const shift = maybe(pick(name ? [-2, 0.2] : [-2, 0.2, 1.01, 3]));
  const exact = times(
    1 / unit,
    inverted((x) => plus(product(A, x), -(shift ?? 0), x), b),
  );
  const all = {
    ...options,
    x0: start(n),
    shift: shift && shift * unit,
    preconditioner: preconditioner(n),
  };
  const result = await (maybe(solveAsync) ?? solve)(present(A), b, all);
  // A shift inside the spectrum leaves a condition number of a few hundred.
  expectAnswer(result, exact, all, shift === 1.01 ? 100 : 1);
});

test.each(SEEDS)("a fit with the options of seed %i", async (seed) => {
  const {
    maybe,
    pick,
    name,
    requires,
    definition,
    field,
    unit,
    present,
    preconditioner,
    options,
    start,
  } = draw(seed, "least-squares");
  const damp = definition?.damping === "none" ? undefined : maybe(pick([0.1, 2]));
  const [m, n] =
    requires.consistent && !damp
      ? [9, 9]
      : pick([[3, 1], [9, 9], [16, 7], ...(damp ? [[7, 12]] : [])]);
  const A = randomMatrix(m, n, { field, diagonal: 1, spread: 0.05, seed });
  const b = randomVector(m, field, seed + 2);
  const weights = maybe(randomVector(m, "real", seed + 3).map((entry) => 0.5 + Math.abs(entry)));
  const gradient = (r) =>
    product(
      A,
      r.map((entry, k) => entry * (weights?.[Math.floor((k * m) / r.length)] ?? 1)),
      { adjoint: true },
    );
  const exact = times(
    1 / unit,
    inverted((x) => plus(gradient(product(A, x)), (damp ?? 0) ** 2, x), gradient(b)),
  );
  const M = preconditioner(definition?.preconditions === "AAᴴ" ? m : n);
  const all = { ...options, x0: start(n), damp: damp && damp * unit, weights, preconditioner: M };
  if (name === "lslq" && M && options.errorTolerance) all.sigmaEstimate = 0.05 * unit;
  expectAnswer(await (maybe(lstsqAsync) ?? lstsq)(present(A), b, all), exact, all);
});
