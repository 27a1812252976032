/** Times `call` as the protocol asks, and gives its last result. Ranks `agree` on each time. */
export async function repeat<T>(
  { budget, calls }: { budget: number; calls: number },
  call: () => T | Promise<T>,
  agree: (seconds: number) => number = (own) => own,
): Promise<{ seconds: number[]; result: T }> {
  const seconds: number[] = [];
  for (let total = 0; ;) {
    const start = performance.now();
    const pending = call();
    const result = pending instanceof Promise ? await pending : pending;
    seconds.push(agree((performance.now() - start) / 1000));
    total += seconds[seconds.length - 1];
    const enough = total >= (seconds.length > 3 ? budget : 3 * budget);
    if (calls ? seconds.length === calls : enough) return { seconds, result };
  }
}
