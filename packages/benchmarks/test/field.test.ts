import { expect, test } from "vitest";
import { fieldBenchmarks } from "../src/cases/field.js";
import { jobError } from "../src/runner/check.js";
import { verdictOf } from "../src/runner/field-race.js";
import { reportToPage } from "../src/runner/page.js";
import { runRounds } from "../src/runner/rounds.js";

test("an answer is right only if it converged and its error is known and small", () => {
  const verdicts = [1e-6, 1e-4, null].map((error) => verdictOf({ converged: true, error }, 1e-5));
  expect(verdicts).toEqual(["right", "wrong", "wrong"]);
  expect(verdictOf({ converged: false, error: 0 }, 1e-5)).toBe("unsolved");
});

test("each value and each watched coefficient is judged against itself", () => {
  expect(jobError({ values: [0, 2, 1e9] }, { values: [1e9, 2, 0.5] })).toBe(0.25);
  expect(jobError({ values: [1, 2] }, { values: [1] })).toBeNaN();
  const x = Float64Array.of(3, 4);
  expect(jobError({ x, watch: 1 }, { x: [6, 100] })).toBe(1);
  expect(jobError({ x }, { x: [3, 5] })).toBe(0.2);
});

/** The fits, where three have the times below and the rest are within the floor on both sides. */
async function fits() {
  const times = { regression: [0.1, 0.8], prices: [0.04, 0.001], ridge: [0.1, 9] };
  const measure = async (trial) => {
    const { name } = trial.input;
    const [ours, peer] = times[name] ?? [0.01, 0.001];
    if (trial.library !== "krylov") return { ...trial, library: "LAPACK", seconds: peer };
    const verdict = name === "ridge" ? { verdict: "wrong", fault: "off" } : { verdict: "right" };
    return { ...trial, seconds: ours, ...verdict };
  };
  const entry = fieldBenchmarks.find(({ name }) => name === "fits");
  const figures = await runRounds(entry, { measure, matrices: [] }, 2, () => {});
  return { name: "fits", summary: "Fits", date: "2030-01-02", commit: "abc1234", ...figures };
}

test("a race's speed leaves out wrong answers, and counts short times as 20 ms", async () => {
  const [mean, worst, right, wrong] = (await fits()).findings.map(({ value }) => value);
  expect(mean).toBeCloseTo(Math.sqrt(8 * 0.5));
  expect([worst, right, wrong]).toEqual([0.5, 11, 1]);
});

test("the page has times, losses and the commit, and no targets", async () => {
  const findings = [{ label: "Speed", value: 1, unit: "×", atLeast: 7 }];
  const other = { name: "cg", summary: "Steps", date: "2029-01-01", findings, measurements: [] };
  const report = { machine: { bandwidth: {} }, versions: {}, benchmarks: [other, await fits()] };
  const { times, losses, figures } = reportToPage(report);
  expect(times).toContain("| regression | 100 ms | 800 ms | LAPACK | 8.00× |");
  expect(times).toMatch(/right on 11 of 12, at \*\*2\.00×.*commit abc1234/);
  expect(losses).toContain("ridge (off), prices 0.50×.");
  expect(figures).toContain("| Speed | 1× |\n");
  expect(reportToPage({ ...report, benchmarks: [other] })).toMatchObject({ times: "", losses: "" });
});
