import { createRandom } from "@krylov/core";
import { poisson2d, poisson3d } from "@krylov/gallery";
import { jsBackend } from "@krylov/kernels";
import { fastPoisson } from "@krylov/preconditioners";
import { CsrMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import fc from "fast-check";
import { expect, test } from "vitest";
import { difference, norm, ones, product, relativeError } from "../../../test/support/plain.js";
import { applied } from "./dense-support.js";

/** −Δ + κ from ghost points, with the rows on a mirrored boundary halved. */
function assemble(grid, weights, boundary, helmholtz) {
  const size = grid.reduce((a, b) => a * b);
  const [i, j, v] = [[], [], []];
  for (let p = 0; p < size; p++) {
    const row = [[p, helmholtz]];
    let share = 1;
    for (let axis = 0, stride = 1; axis < grid.length; stride *= grid[axis++]) {
      const [w, position] = [weights[axis], Math.floor(p / stride) % grid[axis]];
      const ghosts = (side, factor) => {
        const step = side ? stride : -stride;
        if (position !== side * (grid[axis] - 1)) return [[p + step, factor]];
        const condition = boundary[axis][side];
        if (condition === "neumann-node") return ghosts(1 - side, factor);
        return [[p, { dirichlet: 0, neumann: factor, "dirichlet-cell": -factor }[condition]]];
      };
      row.push([p, 2 * w], ...ghosts(0, -w), ...ghosts(1, -w));
      for (const side of [0, 1]) {
        if (position === side * (grid[axis] - 1) && boundary[axis][side] === "neumann-node")
          share /= 2;
      }
    }
    for (const [q, value] of row) {
      i.push(p);
      j.push(q);
      v.push(share * value);
    }
  }
  return CsrMatrix.fromTriplets(size, size, i, j, v);
}

const centred = (x) => {
  const mean = x.reduce((a, b) => a + b) / x.length;
  return x.map((value) => value - mean);
};

test.each([
  ["any conditions", ["dirichlet", "dirichlet-cell", "neumann", "neumann-node"]],
  ["Neumann conditions", ["neumann", "neumann-node"]],
])("is the pseudoinverse for %s, on any grid and both backends", (_, names) => {
  const side = fc.constantFrom(...names);
  const axis = fc
    .tuple(fc.integer({ min: 1, max: 19 }), fc.constantFrom(0.3, 1, 7), fc.tuple(side, side))
    .filter(([n, , ends]) => n > 1 || ends.some((end) => end !== "neumann-node"));
  const axes = fc.array(axis, { minLength: 1, maxLength: 3 });
  const property = fc.property(axes, fc.constantFrom(0, 0, 0.5), (drawn, helmholtz) => {
    const [grid, weights, boundary] = [0, 1, 2].map((k) => drawn.map((entry) => entry[k]));
    const A = assemble(grid, weights, boundary, helmholtz);
    const M = fastPoisson(A, { grid, weights, boundary, helmholtz });
    const singular = helmholtz === 0 && boundary.flat().every((end) => end.startsWith("neumann"));
    expect(M.info).toEqual({ grid, singular });
    const x = new Float64Array(A.rows).map(createRandom(A.rows).normal);
    const b = product(A, x).map((value) => value + (singular ? 3 : 0));
    for (const backend of [undefined, jsBackend()]) {
      const gap = difference(applied(M, b, { backend }), singular ? centred(x) : x);
      expect(norm(gap)).toBeLessThan(1e-11 * norm(x));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 120 });
});

test.each([[[257, 131]], [[1021, 3]], [[37, 41, 23]]])("inverts the grid %j", (grid) => {
  const A = (grid.length === 2 ? poisson2d : poisson3d)(grid);
  const x = new Float64Array(A.rows).map(createRandom().normal);
  expect(relativeError(applied(fastPoisson(A, { grid }), product(A, x)), x)).toBeLessThan(1e-11);
});

test("keeps a Helmholtz shift that is tiny beside the diagonal", () => {
  const A = poisson2d(16);
  const y = applied(fastPoisson(A, { boundary: "neumann", helmholtz: 1e-20 }), ones(256));
  expect(relativeError(y, ones(256).fill(1e20))).toBeLessThan(1e-12);
});

test("scaling undoes a symmetric diagonal scaling, and follows a refresh", () => {
  const options = { grid: [9, 6], boundary: [["dirichlet", "neumann-node"], "neumann-node"] };
  const ends = [options.boundary[0], ["neumann-node", "neumann-node"]];
  const L = assemble(options.grid, [1, 1], ends, 0);
  const s = ones(54).map(createRandom().uniform);
  const A = CsrMatrix.fromArray(L.toArray().map((row, i) => row.map((v, j) => s[i] * v * s[j])));
  const diagonal = A.toArray().map((row, i) => -row[i]);
  for (const M of [
    fastPoisson(L, { ...options, scaling: true }).refresh(A),
    fastPoisson({ rows: 54, cols: 54, apply() {} }, { ...options, scaling: diagonal }),
  ]) {
    expect(relativeError(applied(M, product(A, ones(54))), ones(54))).toBeLessThan(1e-11);
  }
});

test("the steps on variable coefficients do not grow with the grid", () => {
  const [small, large] = [30, 240].map((n) => {
    const A = poisson2d(n, { weights: "random" });
    return cg(A, ones(A.rows), { preconditioner: fastPoisson(A) }).iterations;
  });
  expect(large).toBeLessThanOrEqual(small + 3);
});

test.each([
  [{ grid: [5, 4] }, /grid/],
  [{ grid: [4, 4], weights: [1] }, /weights/],
  [{ weights: [1, -1] }, /weights/],
  [{ boundary: "robin" }, /boundary/],
  [{ boundary: ["neumann"] }, /boundary/],
  [{ boundary: ["neumann", ["dirichlet", "robin"]] }, /axis 1/],
  [{ helmholtz: -1 }, /positive definite/],
  [{ scaling: [1, 2] }, /scaling/],
  [{ scaling: new Float64Array(16) }, /entry 0 is zero/],
])("refuses %j", (options, message) => {
  expect(() => fastPoisson(poisson2d(4), options)).toThrow(message);
});
