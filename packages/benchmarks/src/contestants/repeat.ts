/** JavaScript is compiled while it runs. Only the first call of this many budgets is reported. */
const WARM_UP = 2.5;

/** Times `call` as the protocol asks, and gives its last result. Ranks `agree` on each time. */
export async function repeat<T>(
  { budget, calls }: { budget: number; calls: number },
  call: () => T | Promise<T>,
  agree: (seconds: number) => number = (own) => own,
): Promise<{ seconds: number[]; result: T }> {
  const seconds: number[] = [];
  for (let total = 0, warmUp = calls ? 0 : WARM_UP * budget; ;) {
    const start = performance.now();
    const pending = call();
    const result = pending instanceof Promise ? await pending : pending;
    const time = agree((performance.now() - start) / 1000);
    warmUp -= time;
    if (warmUp > 0 && seconds.length > 0) continue;
    if (seconds.push(time) > 1) total += time;
    const enough = total >= (seconds.length > 3 ? budget : 3 * budget);
    if (calls ? seconds.length === calls : enough) return { seconds, result };
  }
}
