import type { Bench, BenchmarkEntry, Finding, Measurement } from "@krylov/core";

/**
 * Runs a benchmark several times over, and lets each trial keep its fastest round. Other work on a
 * shared machine only ever slows a trial, and often for all of its calls. A trial of a single call is
 * not repeated, nor is one that failed.
 */
export async function runRounds(
  entry: BenchmarkEntry,
  bench: Bench,
  rounds: number,
  onMeasurement: (measurement: Measurement) => void,
): Promise<{ findings: readonly Finding[]; measurements: Measurement[] }> {
  const best = new Map<string, Measurement>();
  const { quick, matrices } = bench;
  const measure: Bench["measure"] = async (trial) => {
    const key = JSON.stringify(trial);
    // A benchmark may pick measurements by the objects of this round's trial.
    const earlier = best.has(key) ? ({ ...best.get(key), ...trial } as Measurement) : undefined;
    if (earlier && (trial.calls === 1 || earlier.fault)) return earlier;
    const latest = await bench.measure(trial);
    onMeasurement(latest);
    const kept = earlier && earlier.seconds <= latest.seconds ? earlier : latest;
    best.set(key, kept);
    return kept;
  };
  let findings: readonly Finding[] = [];
  for (let round = 0; round < rounds; round++)
    findings = await entry.run({ quick, matrices, measure });
  return { findings, measurements: [...best.values()] };
}
