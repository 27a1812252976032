// Square systems whose matrices are full.
import { createRandom, solve } from "krylov";
import { expect, test } from "vitest";

const full = (n, entry) =>
  Array.from({ length: n }, (_, i) => Float64Array.from({ length: n }, (_, j) => entry(i, j)));

/** Solves for unknowns of these sizes, compares each, and gives the preconditioners and the phases of the set-up. */
function expectSolved(rows, sizeOf = () => 1) {
  const exact = rows.map((_, j) => sizeOf(j) * (2 + Math.sin(j * j)));
  const b = rows.map((row) => row.reduce((sum, entry, j) => sum + entry * exact[j], 0));
  const phases = new Set();
  const { x, converged, attempts } = solve(rows, b, { onSetup: ({ phase }) => phases.add(phase) });
  expect(converged).toBe(true);
  expect(Math.max(...x.map((entry, j) => Math.abs(entry / exact[j] - 1)))).toBeLessThan(1e-5);
  return { plans: attempts.map(({ preconditioner }) => preconditioner), phases };
}

test("a nonsymmetric one is factored in blocks, and not by ilu", () => {
  const { normal } = createRandom(1);
  expect(expectSolved(full(800, () => normal())).plans).toEqual(["lu"]);
});

test.each([0, 9])(
  "distances between points need no matching, in units over ±%d decades",
  (decades) => {
    const { uniform } = createRandom(2);
    const points = Array.from({ length: 400 }, () => [uniform(), uniform()]);
    const unit = (i) => 10 ** (decades * Math.sin(i * i));
    const distance = (i, j) => Math.hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]);
    const { phases } = expectSolved(
      full(400, (i, j) => unit(i) * distance(i, j) * unit(j)),
      (j) => 1 / unit(j),
    );
    expect(phases).not.toContain("matching");
  },
);

test("a row of zeros among full rows is scaled after all", () => {
  const rows = full(150, (i, j) => (i === 7 ? 0 : Math.abs(i - j)));
  const b = rows.map((row) => row[3] + row[100]);
  const { x, converged } = solve(rows, b);
  expect(converged).toBe(true);
  const residuals = rows.map((row, i) => row.reduce((sum, entry, j) => sum - entry * x[j], b[i]));
  expect(Math.max(...residuals.map(Math.abs))).toBeLessThan(1e-6);
});
