import { CsrMatrix, diagonalMatrix, ellipseSpectrum, gmres, ilu, poisson2d } from "krylov";
import { expect } from "vitest";
import {
  b,
  difference,
  dot,
  expectApart,
  expectClose,
  flow,
  graded,
  grid,
  iteratesOf,
  ones,
  product,
  randomVector,
  relativeResidual,
  restartCase,
} from "../support.js";

const after = (steps, run, options) => run(flow, b, { ...options, maxIterations: steps }).x;
const M = ilu(flow);
const applied = (operator, x) => {
  const y = new Float64Array(x.length);
  operator.apply(x, y);
  return y;
};

/** The iterates are those of the same method on the system that has been preconditioned by hand. */
function side(run) {
  const { left, right } = M.factors;
  const identity = diagonalMatrix(ones(36));
  for (const [name, L, R] of [
    ["left", M, identity],
    ["split", left, right],
  ]) {
    const A = (x) => applied(L, product(flow, applied(R, x)));
    const y = run(A, applied(L, b), { maxIterations: 2 }).x;
    expectClose(after(2, run, { preconditioner: M, side: name }), applied(R, y));
  }
}

/** A window of 3 changes nothing in the first 3 steps, and something before the eighth. */
function window(run) {
  const [narrow, wide] = [3, 12].map((size) =>
    iteratesOf(run, flow, b, { window: size, maxIterations: 8 }),
  );
  expectClose(narrow[2], wide[2]);
  expectApart(narrow[7], wide[7]);
}

/** With b = e₁, the second pair of vectors is e₂ and e₃, which are orthogonal: a serious breakdown. */
function seed(run) {
  const A = [
    [1, 0, 1],
    [1, 2, 0],
    [0, 1, 3],
  ];
  const [one, again, other] = [5, 5, 9].map((value) =>
    iteratesOf(run, A, [1, 0, 0], { seed: value, maxIterations: 2 }).at(-1),
  );
  expect(again).toEqual(one);
  expectApart(other, one);
}

const restart = restartCase(flow, b);

const heuristics = {
  adaptiveWindow(run) {
    // A symmetric matrix needs only two vectors.
    expect(run(grid, b, { window: 9, adaptiveWindow: true }).details.window).toBeLessThan(9);
  },
  restartOnStall(run) {
    const options = { window: 2, shift: 3.3, maxIterations: 40, history: true };
    const [plain, guarded] = [false, true].map(
      (restartOnStall) => run(flow, b, { ...options, restartOnStall }).history,
    );
    const parted = guarded.findIndex((value, k) => value !== plain[k]);
    expect(parted).toBeGreaterThan(5);
    expect(plain[parted - 1]).toBeGreaterThan(plain[parted - 6]);
  },
};

const usym = {
  adjointRhs(run) {
    const { y } = run(flow, b, { adjointRhs: ones(36) }).details.adjoint;
    expectClose(product(flow, y, { adjoint: true }), ones(36), 1e-7);
  },
  start(run) {
    const exact = randomVector(36, 4);
    expect(run(flow, product(flow, exact), { start: exact }).iterations).toBe(1);
  },
};

export const cases = {
  gmres: {
    restart,
    side,
    flexible(run) {
      let calls = 0;
      const preconditioner = (x) => (calls++, x.map((entry, i) => entry * (1 + ((i * calls) % 5))));
      const { x, history } = run(flow, b, {
        preconditioner,
        flexible: true,
        maxIterations: 10,
        history: true,
      });
      expect(relativeResidual(flow, b, x) / (history[10] / history[0])).toBeCloseTo(1, 9);
    },
    reorthogonalization(run) {
      const A = diagonalMatrix(graded(40, 1e9));
      const options = { restart: 40, maxIterations: 40, rtol: 0, history: true };
      const last = (more) => run(A, ones(40), { ...options, ...more }).history.at(-1);
      const [none, partial, full] = [
        { reorthogonalization: "none" },
        {},
        { reorthogonalization: "full" },
      ].map(last);
      // After n steps on an orthogonal basis, nothing is left of the residual.
      expect(full).toBeLessThan(1e-12);
      expect(none).toBeGreaterThan(1e3 * partial);
      const early = (more) => after(8, run, more);
      expect(early({ reorthogonalization: "full" })).not.toEqual(early({}));
    },
  },
  bicgstab: { side, seed },
  gcr: {
    restart,
    side,
    keepDirection(run) {
      // On a symmetric matrix one old direction is all that the full method needs.
      const x = (options) => run(grid, b, { maxIterations: 9, ...options }).x;
      expectClose(x({ restart: 3, keepDirection: true }), x({}), 1e-9);
    },
  },
  orthomin: { window, side },
  diom: {
    window,
    restart,
    side,
    ...heuristics,
    factorization(run) {
      // The first pivot is zero: "lu" fails where the others exchange or rotate the rows.
      const swap = CsrMatrix.fromArray([
        [0, 1],
        [1, 0],
      ]);
      expect(run(swap, [1, 0], { factorization: "lu" }).status).toBe("breakdown");
      expect(run(swap, [1, 0], { factorization: "qr" }).converged).toBe(true);
      const [rotated, pivoted] = [{ factorization: "qr" }, {}].map((options) =>
        after(8, run, options),
      );
      expectClose(rotated, pivoted);
      expect(rotated).not.toEqual(pivoted);
    },
    basis: (run) => expectClose(after(6, run, { basis: "semiconjugate" }), after(6, gmres)),
  },
  qmr: { seed },
  usymqr: usym,
  usymlq: {
    ...usym,
    point(run) {
      // The Galerkin point of the first step is a multiple of b. The LQ point lies in the span of AᴴP.
      const x = after(2, run, { point: "lq" });
      const direction = product(flow, b, { adjoint: true });
      expectClose(
        x,
        direction.map((entry) => (entry * dot(b, b)) / dot(direction, direction)),
      );
    },
  },
  bicg: { seed },
  minimalResidual: { side },
  orthodir: { restart, window, side },
  axelsson: { restart, window, side },
  obliqueProjection: { restart, window, side },
  fom: { restart, side },
  iom: { window, restart, side, ...heuristics },
  dqgmres: { window, side },
  orthores: { window, side },
  biLanczos: { seed },
  normalSymmlq: {
    point(run) {
      // The first Galerkin residual is orthogonal to b, A·b and Aᴴb.
      const A = ellipseSpectrum(20, { alpha: 2, beta: 1 });
      const rhs = randomVector(40);
      const r = difference(rhs, product(A, run(A, rhs, { point: "galerkin", maxIterations: 1 }).x));
      for (const v of [rhs, product(A, rhs), product(A, rhs, { adjoint: true })])
        expect(dot(r, v)).toBeCloseTo(0, 9);
    },
    restartDrop(run) {
      const steps = (restartDrop) =>
        run(poisson2d(8), ones(64), { restartDrop, point: "galerkin" }).iterations;
      expect(steps(0.3)).toBeGreaterThan(1.5 * steps(0));
    },
  },
  stationary: {
    stepSize: (run) =>
      expectClose(
        after(1, run, { stepSize: 0.1 }),
        b.map((entry) => 0.1 * entry),
      ),
  },
};
