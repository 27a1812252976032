// The driver restarts a method from the true residual, so a wrong recurrence may converge all the
// same. Here each of the first iterates is compared with the one that defines the method.
import { ellipseSpectrum, poisson2d, registry } from "krylov";
import { describe, expect, test } from "vitest";
import {
  combination,
  difference,
  dot,
  eliminate,
  norm,
  orthonormal,
  plus,
  product,
  randomMatrix,
  randomVector,
  times,
  timesI,
  unitVectors,
} from "./dense-reference.js";

const STEPS = 6;

/** The maps of a problem, with N = M⁻¹, and the projections that methods are made of. */
function problemOf(matrix, inverse) {
  const { field } = matrix;
  const map = (B, adjoint) => (x) => (B ? product(B, x, { adjoint }) : x);
  const [A, Ah, N, Nh] = [map(matrix), map(matrix, true), map(inverse), map(inverse, true)];
  const b = randomVector(matrix.rows, field, 5);
  const span = (vectors) =>
    orthonormal(field === "complex" ? vectors.flatMap((v) => [v, timesI(v)]) : vectors);
  const zero = times(0, Ah(b));
  const residual = (x) => difference(b, A(x));

  /** The x in from + span(search) whose residual is orthogonal to `test`. */
  function project(search, test, from = zero) {
    if (search.length === 0) return from;
    const [S, T] = [span(search), span(test)];
    const [images, r] = [S.map(A), residual(from)];
    const y = eliminate(
      T.map((t) => images.map((image) => dot(t, image))),
      T.map((t) => dot(t, r)),
    );
    return plus(from, 1, combination(S, y));
  }

  /** `vectors`, and one more that is orthonormal to them. */
  const extended = (vectors, v) => [
    ...vectors,
    span([...vectors, v]).at(field === "complex" ? -2 : -1),
  ];
  const krylov = (apply, start, k) => {
    let vectors = [];
    while (vectors.length < k)
      vectors = extended(vectors, vectors.length ? apply(vectors.at(-1)) : start);
    return vectors;
  };
  const minimize = (search, from) => project(search, search.map(A), from);
  return { matrix, A, Ah, N, Nh, b, zero, residual, project, minimize, extended, krylov };
}

// A reference gives iterate k from the problem and from its own earlier iterates x₀ … xₖ₋₁.

/** 𝒦ₖ(M⁻¹A, M⁻¹b) */
const space = ({ krylov, A, N, b }, k) => krylov((v) => N(A(v)), N(b), k);
const galerkin = (p, k) => p.project(space(p, k), space(p, k));
const leastResidual = (p, k) => p.minimize(space(p, k));
const leastResidualInN = (p, k) => p.project(space(p, k), space(p, k).map(p.A).map(p.N));
const leastError = (p, k) => p.project(space(p, k).map(p.A).map(p.N), space(p, k));
const orthogonalResiduals = (p, k) =>
  p.project(
    space(p, k),
    p.krylov((v) => p.A(p.N(v)), p.b, k),
  );
const twoSided = (p, k, shadow = p.b) =>
  p.project(
    space(p, k),
    p.krylov((v) => p.Nh(p.Ah(v)), shadow, k),
  );

/** The preconditioned residual of the last iterate, and the last `count` steps. */
function recent(p, x, count) {
  const steps = x.slice(1).map((next, j) => difference(next, x[j]));
  return [p.N(p.residual(x.at(-1))), ...steps.slice(Math.max(steps.length - count, 0))];
}
const truncated = (window) => (p, _, x) => p.minimize(recent(p, x, window), x.at(-1));
const incomplete = (window) => (p, _, x) =>
  p.project(recent(p, x, window - 1), x.slice(-window).map(p.residual), x.at(-1));

/** The mean of the Galerkin iterates with the weights 1/‖rⱼ‖², which minimizes the quasi-residual. */
const smoothed = (reference) => (p, k) => {
  const x = [p.zero];
  while (x.length <= k) x.push(reference(p, x.length, x));
  const weights = x.map((point) => norm(p.residual(point)) ** -2);
  return times(1 / weights.reduce((sum, weight) => sum + weight), combination(x, weights));
};

/** rₖ = Π (I − ωⱼ·A·M⁻¹) times BiCG's residual, where each ωⱼ minimized the residual of its step. */
function stabilized(p, k) {
  const { N, residual, minimize } = p;
  const omegas = [];
  let x;
  for (let j = 1; j <= k; j++) {
    x = omegas.reduce((point, omega) => plus(point, 1, omega(N(residual(point)))), twoSided(p, j));
    const z = N(residual(x));
    const step = difference(minimize([z], x), x);
    const parts = p.matrix.field === "complex" ? [(v) => v, timesI] : [(v) => v];
    const weights = parts.map((part) => dot(part(z), step) / dot(z, z));
    omegas.push((v) =>
      combination(
        parts.map((part) => part(v)),
        weights,
      ),
    );
    x = plus(x, 1, step);
  }
  return x;
}

/** The bases P and Q of the orthogonal tridiagonalization of A·M⁻¹. */
function tridiagonal({ A, Ah, N, Nh, b, extended }, k) {
  let [P, Q] = [extended([], b), extended([], b)];
  while (P.length < k) [P, Q] = [extended(P, A(N(Q.at(-1)))), extended(Q, Nh(Ah(P.at(-1))))];
  return [Q.map(N), P];
}

/** The residual polynomial is Tₖ((c − t)/d)/Tₖ(c/d) on the interval c ± d. */
const chebyshev = (c, d) => (p, k, x) => {
  const T = (j) => Math.cosh(j * Math.acosh(c / d));
  const richardson = plus(x.at(-1), 1 / c, p.N(p.residual(x.at(-1))));
  return k === 1
    ? richardson
    : combination([richardson, x.at(-2)], [(2 * c * T(k - 1)) / d / T(k), -T(k - 2) / T(k)]);
};

/** Two steps of CG for each one, from the start that solves for the black points. The diagonal is 4. */
function redBlack(p, k) {
  const start = p.b.map((entry, i) => (((i % 6) + Math.floor(i / 6)) % 2) * (entry / 4));
  const search = p.krylov(p.A, p.residual(start), 2 * k);
  return p.project(search, search, start);
}

const normalSpace = ({ krylov, A, Ah, N, b }, k) => krylov((v) => N(Ah(A(v))), N(Ah(b)), k);
const bestFit = (p, k) => p.minimize(normalSpace(p, k));
function leastNorm({ krylov, A, Ah, N, b, project }, k) {
  const test = krylov((v) => N(A(Ah(v))), N(b), k);
  return project(test.map(Ah), test);
}
const axes = ({ matrix }, size) =>
  matrix.field === "complex"
    ? unitVectors(2 * size).filter((_, j) => j % 2 === 0)
    : unitVectors(size);

const references = [
  ...[
    "cg",
    "lanczosCg",
    "threeTermCg",
    "asifcg",
    "symmbk",
    "conjugateDirections",
    "hyperbolicPairsCg",
  ].map((name) => [name, galerkin]),
  ["cg", galerkin, { variant: "preliminary" }],
  ["symmlq", galerkin, { point: "cg" }],
  ...["minres", "minresQlp", "cr", "mcr", "variational", "restartedMinres"].map((name) => [
    name,
    leastResidualInN,
  ]),
  ...["mcr", "variational"].map((name) => [name, leastResidualInN, { threshold: Infinity }]),
  ["symmlq", (p, k) => leastError(p, k - 1), { point: "lq" }],
  ["orthogonalDirection", leastError],
  ["steepestDescent", (p, _, x) => p.project(recent(p, x, 0), recent(p, x, 0), x.at(-1))],
  ["chebyshev", chebyshev(1.6, 1.5), { interval: [0.1, 3.1] }],
  ["reducedCg", redBlack, {}, () => poisson2d(6)],
  ["reidCg", redBlack, {}, () => poisson2d(6)],

  ...["gmres", "gcr", "orthomin", "orthodir", "axelsson", "obliqueProjection", "dqgmres"].map(
    (name) => [name, leastResidual],
  ),
  ["gmres", leastResidual, { flexible: true }],
  ...["fom", "iom", "diom", "orthores"].map((name) => [name, orthogonalResiduals]),
  ...["iom", "diom", "orthores"].map((name) => [name, incomplete(3), { window: 3 }]),
  ...["lu", "qr"].map((factorization) => ["diom", incomplete(3), { window: 3, factorization }]),
  ["dqgmres", smoothed(incomplete(3)), { window: 3 }],
  ["orthomin", truncated(2), { window: 2 }],
  ["minimalResidual", truncated(0)],
  ["bicg", (p, k) => twoSided(p, k, p.Nh(p.b))],
  ["biLanczos", (p, k) => twoSided(p, k)],
  ["qmr", smoothed((p, k) => twoSided(p, k))],
  ["bicgstab", stabilized],
  ["usymqr", (p, k) => p.minimize(tridiagonal(p, k)[0])],
  ["usymlq", (p, k) => p.project(...tridiagonal(p, k))],
  ["stationary", (p, _, x) => plus(x.at(-1), 1, recent(p, x, 0)[0])],
  [
    "normalSymmlq",
    (p, k) => {
      // On an ellipse, each degree in A and Aᴴ adds two vectors. After an odd step they are all there.
      const test = [p.b, ...[p.A, p.Ah].flatMap((B) => p.krylov(B, B(p.b), k >> 1))];
      return k % 2 === 1 ? p.project(test.map(p.Ah), test) : undefined;
    },
    {},
    () => ellipseSpectrum(20, { alpha: 2, beta: 1 }),
  ],

  ...["lsqr", "cgls", "lscg", "lslq", "glsqr", "irlsqr", "alsqr", "hybridGcv"].map((name) => [
    name,
    bestFit,
  ]),
  ...["one-sided", "partial", "full"].map((reorthogonalization) => [
    "lsqr",
    bestFit,
    { reorthogonalization },
  ]),
  [
    "lsmr",
    (p, k) =>
      p.project(
        normalSpace(p, k),
        normalSpace(p, k).map((v) => p.A(p.N(p.Ah(p.A(v))))),
      ),
  ],
  [
    "lslq",
    (p, k) =>
      p.project(
        normalSpace(p, k - 1).map((v) => p.N(p.Ah(p.A(v)))),
        normalSpace(p, k - 1).map(p.A),
      ),
    { point: "lslq" },
  ],
  ["cgne", leastNorm],
  ["craig", leastNorm],
  [
    "kaczmarz",
    (p, _, x) =>
      axes(p, p.matrix.rows).reduce((point, e) => p.project([p.Ah(e)], [e], point), x.at(-1)),
  ],
  [
    "columnSor",
    (p, _, x) => axes(p, p.matrix.cols).reduce((point, e) => p.minimize([e], point), x.at(-1)),
  ],
];

const methods = [...registry.list("solver"), ...registry.list("least-squares")];

test("every method has a reference", () => {
  const missing = methods.filter(({ name }) => !references.some(([known]) => known === name));
  expect(missing.map(({ name }) => name)).toEqual([]);
});

describe.each(
  references.map(([name, reference, options = {}, make]) => [name, options, reference, make]),
)("%s %o", (name, options, reference, make) => {
  const method = methods.find((entry) => entry.name === name);
  const { kind, requires, supports } = method;
  const fields = make ? ["own"] : ["real", "complex"];
  const variants = fields.flatMap((field) =>
    (supports.preconditioner ? [false, true] : [false]).map((M) => [field, M]),
  );

  test.each(variants)("on a matrix that is %s, preconditioned: %s", (field, isPreconditioned) => {
    const [rows, cols] = kind === "solver" ? [14, 14] : requires.consistent ? [14, 18] : [18, 14];
    const shape = { field, diagonal: 1, spread: 0.08, hermitian: requires.symmetric, seed: 1 };
    const A = make?.() ?? randomMatrix(rows, cols, shape);
    // M is nonsymmetric wherever the method allows that.
    const hermitian = requires.symmetric || kind !== "solver";
    const preconditioner = isPreconditioned
      ? randomMatrix(14, 14, { ...shape, spread: 0.04, hermitian, seed: 2 })
      : undefined;
    const p = problemOf(A, preconditioner);
    const found = [];
    const onIteration = ({ solution }) => void found.push(solution());
    method(A, p.b, { ...options, preconditioner, rtol: 0, maxIterations: STEPS, onIteration });

    const x = [p.zero];
    expect(found).toHaveLength(STEPS);
    for (const [j, iterate] of found.entries()) {
      const expected = reference(p, j + 1, x);
      x.push(expected);
      if (expected)
        expect(norm(difference(iterate, expected)) / norm(p.b), `step ${j + 1}`).toBeLessThan(1e-9);
    }
  });
});
