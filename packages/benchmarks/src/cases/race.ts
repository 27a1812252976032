import type { Bench, BenchmarkInput, Finding, Measurement, Trial } from "@krylov/core";

/** A library and how it does the job. */
export type Entrant = Partial<Trial> & Pick<Trial, "library">;

/** An input, or an input with settings of its own. */
export type Heat = BenchmarkInput | (Partial<Trial> & Pick<Trial, "input">);

/** Picks measurements by their fields. */
export type Filter = Partial<Trial> | ((measurement: Measurement) => boolean);

/** The fastest native library, whichever that is on each input. */
export const native: Filter = ({ library }) => library !== "krylov" && library !== "mathjs";

/** After the same steps, residuals further apart than this mean that one method is not doing the job. */
const RESIDUAL_RANGE = 1e3;

/** These use one core whatever they are given, so one run serves for both core counts. */
const isSerial = ({ library, job }: Trial): boolean =>
  library === "mathjs" || (library === "SciPy" && job !== "svds" && job !== "read");

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const onCores = (cores: number): string => (cores === 1 ? "one core" : "two cores");

export const ratio = (label: string, value: number, atLeast?: number): Finding => ({
  label,
  value,
  unit: "×",
  atLeast,
});

function matches(measurement: Measurement, filter: Filter): boolean {
  if (typeof filter === "function") return filter(measurement);
  return Object.entries(filter).every(([key, value]) => measurement[key as keyof Trial] === value);
}

/** The time of a call; for a fixed number of steps, scaled to that number if the library stopped short. */
function cost({ seconds, steps, iterations }: Measurement): number {
  return steps && iterations ? (seconds * steps) / iterations : seconds;
}

/** The measurements of several libraries on several inputs. */
export class Race {
  /** By heat. */
  readonly results: Measurement[][] = [];

  /** Runs every entrant on every input and core count, in turn. */
  static async run(
    bench: Bench,
    task: Partial<Trial> & Pick<Trial, "job">,
    heats: readonly Heat[],
    entrants: readonly Entrant[],
    coreCounts: readonly number[] = [1, 2],
  ): Promise<Race> {
    const race = new Race();
    for (const heat of heats) {
      const measurements: Measurement[] = [];
      for (const cores of coreCounts) {
        for (const entrant of entrants) {
          const trial = {
            ...task,
            ...("input" in heat ? heat : { input: heat }),
            cores,
            ...entrant,
          };
          if (cores === 1 || !isSerial(trial)) measurements.push(await bench.measure(trial));
        }
      }
      race.results.push(measurements);
    }
    return race;
  }

  /** By heat, how many times faster `ours` is than the fastest of `theirs`. Heats that lack either are left out. */
  speedups(
    cores: number,
    theirs: Filter,
    ours: Filter = { library: "krylov" },
  ): { name: string; speedup: number }[] {
    return this.results.flatMap((heat) => {
      const best = Math.min(...heat.map(({ residual }) => residual ?? Infinity));
      const isFair = ({ fault, steps, residual = 0 }: Measurement): boolean =>
        !fault && (!steps || residual <= RESIDUAL_RANGE * Math.max(best, 1e-12));
      const usable = heat.filter((m) => isFair(m) && (m.cores === cores || isSerial(m)));
      const fastest = (filter: Filter): number =>
        Math.min(...usable.filter((m) => matches(m, filter)).map(cost));
      // A heat that only a peer finished counts as lost.
      const speedup = fastest(theirs) / fastest(ours);
      const { input, k } = heat[0];
      return Number.isFinite(speedup)
        ? [{ name: input.name + (k ? `, k = ${k}` : ""), speedup }]
        : [];
    });
  }

  /** The geometric mean of {@link speedups}, over the heats that `names` lists or over all. */
  mean(cores: number, theirs: Filter, ours?: Filter, names?: readonly string[]): number {
    const heats = this.speedups(cores, theirs, ours).filter(
      ({ name }) => names?.includes(name) ?? true,
    );
    return geometricMean(heats.map(({ speedup }) => speedup));
  }

  /** On each core count: the mean against the fastest native library, and the worst heat. */
  againstNative(atLeast: number, worstAtLeast?: number, ours?: Filter): Finding[] {
    return [1, 2].flatMap((cores) => {
      const [worst] = this.speedups(cores, native, ours).sort((a, b) => a.speedup - b.speedup);
      return [
        ratio(
          `Against the fastest native peer, ${onCores(cores)}`,
          this.mean(cores, native, ours),
          atLeast,
        ),
        ratio(`Its worst case: ${worst?.name ?? "none"}`, worst?.speedup ?? NaN, worstAtLeast),
      ];
    });
  }
}
