import { memoryLimit, runAsync, runToEnd, waitForMemory } from "@krylov/core/internal";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const PAUSE = { phase: "working", share: 0 };

test("concurrent calls share one slice, and take it in turn", async () => {
  let now = performance.now() - 1e4;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const order = [];
  function* work(name) {
    yield PAUSE;
    for (let step = 0; step < 32; step++) {
      now += 1;
      if (order.at(-1) !== name) order.push(name);
      yield PAUSE;
    }
  }
  let [last, longest, isDone] = [now, 0, false];
  const watch = () => {
    [last, longest] = [now, Math.max(longest, now - last)];
    if (!isDone) setImmediate(watch);
  };
  watch();
  await Promise.all([..."abcde"].map((name) => runAsync(work(name))));
  isDone = true;
  expect(longest).toBeLessThanOrEqual(9);
  expect(order.join("")).toMatch(/^(abcde){4}/);
});

test("a host with only timers, and a clock that stands still, gets its turns", async () => {
  vi.stubGlobal("setImmediate", undefined);
  vi.stubGlobal("MessageChannel", undefined);
  vi.spyOn(performance, "now").mockReturnValue(0);
  let fired = false;
  function* untilFired() {
    yield PAUSE;
    setTimeout(() => (fired = true), 0);
    for (let step = 0; step < 1e5 && !fired; step++) yield PAUSE;
    return fired;
  }
  expect(await runAsync(untilFired())).toBe(true);
});

function* hold(share, log, name, until = () => true) {
  yield* waitForMemory(share * memoryLimit());
  log.push(`+${name}`);
  do yield PAUSE;
  while (!until());
  log.push(`-${name}`);
}

test("calls that do not fit together wait their turn, and a small one passes them", async () => {
  const log = [];
  const calls = [
    hold(2, log, "a", () => log.includes("-small")),
    hold(0.6, log, "b"),
    hold(0.6, log, "c"),
    hold(0.001, log, "small"),
  ];
  await Promise.all(calls.map((call) => runAsync(call)));
  expect(log.join(" ")).toBe("+a +small -small -a +b -b +c -c");
});

test("an abort ends the wait, a failure frees the room, and a plain call never waits", async () => {
  const log = [];
  const controller = new AbortController();
  const failing = hold(0.9, log, "a", () => {
    if (log.includes("-aborted")) throw new Error("failed");
  });
  const calls = [runAsync(failing), runAsync(hold(0.9, log, "aborted"), controller.signal)];
  calls.push(runAsync(hold(0.9, log, "last")));
  runToEnd(hold(0.9, log, "plain"));
  setTimeout(() => controller.abort(), 5);
  const outcomes = await Promise.allSettled(calls);
  expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled", "fulfilled"]);
  expect(log.join(" ")).toBe("+plain -plain +a +aborted -aborted +last -last");
});
