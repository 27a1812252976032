// The part of the saved benchmark figures that the charts draw.
import { trialLabel } from "@krylov/benchmarks";
import type { BenchmarkReport, Report } from "@krylov/benchmarks";

/** One problem. A time is absent where there was no right answer. */
export interface Race {
  problem: string;
  cores: number;
  seconds?: number;
  peer?: { label: string; seconds: number };
}

/** The problems of one benchmark, and where they ran. */
export interface Races {
  races: Race[];
  /** The first finding of the benchmark, in words. */
  headline?: string;
  processor: string;
  date: string;
}

type Measurements = BenchmarkReport["measurements"];

function fastest(measurements: Measurements): Measurements[number] | undefined {
  const right = measurements.filter(({ fault, seconds }) => !fault && seconds > 0);
  return right.sort((a, b) => a.seconds - b.seconds)[0];
}

/** Each of krylov's trials, beside the fastest peer that had the same task and got it right. */
function racesOf(measurements: Measurements): Race[] {
  const ours = measurements.filter(({ library }) => library === "krylov");
  const peers = measurements.filter(({ library }) => !library.startsWith("krylov"));
  const taskOf = ({ input, job, k, cores }: Measurements[number]): string =>
    JSON.stringify([input.name, job, k, cores]);
  return ours.map((trial) => {
    const peer = fastest(peers.filter((other) => taskOf(other) === taskOf(trial)));
    const hasVariants = ours.some(
      (other) =>
        other !== trial && other.input.name === trial.input.name && other.cores === trial.cores,
    );
    const variant = trialLabel({ ...trial, library: "" }) || trial.job;
    return {
      problem: hasVariants ? `${trial.input.name}, ${variant}` : trial.input.name,
      cores: trial.cores,
      seconds: fastest([trial])?.seconds,
      peer: peer && { label: trialLabel(peer), seconds: peer.seconds },
    };
  });
}

const inWords = (finding?: BenchmarkReport["findings"][number]): string | undefined =>
  finding && Number.isFinite(finding.value)
    ? `${finding.label}: ${Number(finding.value.toPrecision(3))}${finding.unit}.`
    : undefined;

/** The races of each benchmark, by its name. */
export function racesByBenchmark({ benchmarks, machine, date }: Report): Record<string, Races> {
  return Object.fromEntries(
    benchmarks.map((benchmark: BenchmarkReport & { date?: string }) => [
      benchmark.name,
      {
        races: racesOf(benchmark.measurements),
        headline: inWords(benchmark.findings[0]),
        processor: machine.processor,
        date: benchmark.date ?? date,
      },
    ]),
  );
}
