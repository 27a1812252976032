// The saved trials of a benchmark, arranged for a chart.
import { trialLabel } from "@krylov/benchmarks";
import type { Measurement, Trial } from "krylov";
import { plural } from "../format.js";
import type { Series } from "../widgets/charts.js";

export const caseOf = ({ input, k }: Trial): string => input.name + (k ? `, k = ${k}` : "");

export const labelOf = (trial: Trial): string => trialLabel({ ...trial, k: undefined });

/** In a race of default calls, the best peer differs from case to case but is one series. */
const entrantOf = (trial: Trial): string =>
  trial.job === "field" && trial.library !== "krylov" ? "Best peer" : labelOf(trial);

/** As in the benchmarks' findings, a run that stopped short of its steps is charged for all. */
const cost = ({ seconds, steps, iterations }: Measurement): number =>
  steps && iterations ? (seconds * steps) / iterations : seconds;

/**
 * Each entrant's speed as a share of the fastest's, on every case that has two entrants. One that
 * was not run on this many cores enters with its time on one.
 */
export function standings(
  measurements: readonly Measurement[],
  cores: number,
): { cases: string[]; series: Series<number | null>[] } {
  const onAll = measurements.filter((trial) => trial.cores === cores);
  const parallel = new Set(onAll.map(entrantOf));
  const serial = measurements.filter((m) => m.cores === 1 && !parallel.has(entrantOf(m)));
  const timed = [...onAll, ...serial].filter(({ fault, seconds }) => !fault && seconds > 0);
  const heats = [...new Set(onAll.map(caseOf))]
    .map((name) => ({ name, trials: timed.filter((trial) => caseOf(trial) === name) }))
    .filter(({ trials }) => new Set(trials.map(entrantOf)).size > 1);

  const charted = new Set(heats.flatMap(({ trials }) => trials.map(entrantOf)));
  const entrants = [...new Set(measurements.map(entrantOf))].filter((name) => charted.has(name));
  const series = entrants.map((entrant) => ({
    label: parallel.has(entrant) ? entrant : `${entrant}, on ${plural(1, "core")}`,
    data: heats.map(({ trials }) => {
      const own = trials.find((trial) => entrantOf(trial) === entrant);
      return own ? Math.min(...trials.map(cost)) / cost(own) : null;
    }),
  }));
  return { cases: heats.map(({ name }) => name), series };
}
