import { memoryUsage } from "@krylov/core";
import { expect, test } from "vitest";
import { fuzz } from "./fuzzer.js";

const count = Number(process.env.KRYLOV_FUZZ_RUNS ?? 8000);

test(
  "a mutated file gives a valid matrix or a KrylovError, and leaks nothing",
  { timeout: 3_600_000 },
  () => {
    fuzz(100, 0);
    const { inUse } = memoryUsage();
    const { matrices, refusals, failures } = fuzz(count, 1);
    expect(failures).toEqual([]);
    expect(Math.min(matrices, refusals)).toBeGreaterThan(count / 20);
    expect(memoryUsage().inUse).toBe(inUse);
  },
);
