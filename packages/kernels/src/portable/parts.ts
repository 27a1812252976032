/** Work that reports how far it is, and may be paused there. It is a `Work` of `@krylov/core`. */
export type Steps<T = void> = Generator<{ phase: string; share: number }, T, undefined>;

/** The operations, each a few memory accesses, that take about 10 ms. */
export const PAUSE_WORK = 2 ** 21;
/** V8 optimizes a kernel only between calls, so the first parts of a long run are short. */
const FIRST_WORK = 2 ** 14;

/** The operations to allow in the part of a long run that follows `done` of them. */
export function nextPart(done: number): number {
  return Math.min(PAUSE_WORK / 8, FIRST_WORK + done / 4);
}

/**
 * Runs a kernel over the range 0…length in parts, and pauses between them. `work` is the operations
 * in the whole range. A kernel that returns a negative number ends the run, which then returns it;
 * otherwise the run returns the sum of what the kernel returned.
 */
export function* inParts(
  phase: string,
  length: number,
  work: number,
  run: (from: number, to: number) => unknown,
): Steps<number> {
  const weight = 1 + work / Math.max(1, length);
  let sum = 0;
  for (let from = 0, paused = 0; from < length;) {
    const to = Math.min(length, from + Math.ceil(nextPart(from * weight) / weight));
    const result = Number(run(from, to) ?? 0);
    if (result < 0) return result;
    sum += result;
    from = to;
    if ((to - paused) * weight >= (to < length ? PAUSE_WORK : PAUSE_WORK / 8)) {
      paused = to;
      yield { phase, share: to / length };
    }
  }
  return sum;
}

/** {@link inParts} for a pass that is too short to need a pause. An item costs `weight` operations. */
export function inChunks(
  length: number,
  weight: number,
  run: (from: number, to: number) => void,
): void {
  for (let from = 0; from < length;) {
    const to = Math.min(length, from + Math.ceil(nextPart(from * weight) / weight));
    run(from, to);
    from = to;
  }
}
