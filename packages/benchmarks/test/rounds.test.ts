import { expect, test } from "vitest";
import { runRounds } from "../src/runner/rounds.js";

test("each trial keeps its fastest round, a single call runs once, and a later fault shows", async () => {
  const times = { ours: [3, 1, 2], theirs: [4, 6, 5], once: [9, 1, 1], flaky: [1, NaN, 1] };
  const bench = {
    measure(trial) {
      const seconds = times[trial.library].shift();
      return { ...trial, seconds, fault: Number.isNaN(seconds) ? "failed" : undefined };
    },
  };
  const trials = ["ours", "theirs", "flaky"].map((library) => ({ library }));
  const entry = {
    async run({ measure }) {
      const findings = [];
      for (const trial of [...trials, { library: "once", calls: 1 }])
        findings.push({ value: (await measure(trial)).seconds });
      return findings;
    },
  };
  const seen = [];
  const { findings, measurements } = await runRounds(entry, bench, 3, (m) => seen.push(m));
  expect(findings.map(({ value }) => value)).toEqual([1, 4, NaN, 9]);
  expect(measurements.map(({ seconds }) => seconds)).toEqual([1, 4, NaN, 9]);
  expect(seen).toHaveLength(9);
});

test("a measurement kept from an earlier round carries the options of the present trial", async () => {
  const bench = { measure: async (trial) => ({ ...trial, seconds: 1 }) };
  const entry = {
    async run({ measure }) {
      const options = { verify: false };
      return [{ value: (await measure({ options })).options === options }];
    },
  };
  expect((await runRounds(entry, bench, 2, () => {})).findings).toEqual([{ value: true }]);
});
