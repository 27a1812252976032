import { Arena, configure, KrylovError, memoryUsage, withArena } from "@krylov/kernels";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Heap } from "../src/runtime/heap.js";

test("blocks never overlap, and freeing them all leaves one gap", () => {
  const pages = 256;
  const heap = new Heap(pages);
  const free = ({ start, end }) => heap.free(start, end - start);
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(100_000), fc.option(fc.nat()))),
    (moves) => {
      const blocks = [];
      for (const [bytes, victim] of moves) {
        const start = heap.allocate(bytes);
        expect(start % 64).toBe(0);
        expect(start + bytes).toBeLessThanOrEqual(heap.buffer.byteLength);
        expect(blocks.filter((block) => block.start < start + bytes && start < block.end)).toEqual(
          [],
        );
        blocks.push({ start, end: start + bytes });
        if (victim !== null) free(blocks.splice(victim % blocks.length, 1)[0]);
      }
      blocks.forEach(free);
      expect(heap.bytesInUse).toBe(0);
      heap.free(heap.allocate(pages * 65536 - 128), pages * 65536 - 128);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("arrays stay valid when the memory grows", () => {
  withArena((arena) => {
    const first = arena.copy(Float64Array.of(1, 2, 3));
    const { reserved } = memoryUsage();
    arena.allocate(Uint8Array, reserved);
    expect(memoryUsage().reserved).toBeGreaterThan(reserved);
    expect([...first]).toEqual([1, 2, 3]);
    expect(arena.backend.holds(first)).toBe(true);
  });
});

test("more than 4 GiB is a clear error that names the other backend", () => {
  const arena = new Arena();
  const { inUse } = memoryUsage();
  expect(() => arena.float64(2 ** 29)).toThrow(KrylovError);
  expect(() => arena.float64(2 ** 29)).toThrow(/4 GiB.*backend: "js"/);
  expect(memoryUsage().inUse).toBe(inUse);
});

test("an arena is freed when its task throws", () => {
  const { inUse } = memoryUsage();
  const task = (arena) => {
    arena.float64(1000);
    throw new Error("stop");
  };
  expect(() => withArena(task)).toThrow("stop");
  expect(memoryUsage().inUse).toBe(inUse);
});

test.each([
  [{ threads: 0 }, "invalid-option"],
  [{ threads: 1.5 }, "invalid-option"],
  [{ backend: "gpu" }, "invalid-option"],
  [{ thread: 2 }, "unknown-option"],
])("configure refuses %o and changes nothing", (settings, code) => {
  const before = configure();
  expect(() => configure(settings)).toThrow(expect.objectContaining({ code }));
  expect(configure()).toEqual(before);
});
