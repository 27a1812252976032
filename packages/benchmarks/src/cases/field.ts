// The default calls on problems as users pose them. peers/field has the generators and the peers.
import { defineBenchmark } from "@krylov/core";
import type { Bench, BenchmarkEntry, Finding, Measurement } from "@krylov/core";
import { geometricMean, ratio } from "./race.js";

/** Shorter times count as this many seconds. */
export const FLOOR = 0.02;

/** The peer's time over ours. There is none without two right answers, or if both are within the floor. */
export function fieldSpeed(ours: Measurement, peer: Measurement): number | undefined {
  if (ours.fault || peer.fault || Math.max(ours.seconds, peer.seconds) <= FLOOR) return undefined;
  return Math.max(peer.seconds, FLOOR) / Math.max(ours.seconds, FLOOR);
}

const words = (text: string): string[] => text.trim().split(/\s+/);

export const SYSTEMS = words(`plate rubber beam_p1 beam_p2 surface jumps anisotropic stokes
  transport helmholtz kkt circuit social pagerank penalty`);
const FITS = words(`regression prices ridge effects bundle trend_minute trend_cubic
  quintic1 quintic2 quintic3 quintic4 quintic5`);
const SPECTRA = words(`membrane_penalty beam plate plate_consistent solid mesh_even fiedler clusters
  hydrogen anderson spins markov cells table_k10 table_k100 lsa smallest_flow condition_flow`);
const PUBLIC_SPECTRA = words(`bcsstk14 bcsstk16 bcsstk18 s3rmt3m3 1138_bus nos5 smallest_illc1850
  smallest_west0479 condition_bcsstk14 condition_west0479 condition_sherman5`);

interface Suite {
  readonly name: string;
  readonly summary: string;
  readonly problems: (bench: Bench) => readonly string[];
  /** The targets for the mean speed, the worst speed and the megabytes. */
  readonly mean?: number;
  readonly worst?: number;
  readonly megabytes?: number;
}

function findings(suite: Suite, heats: readonly (readonly Measurement[])[]): Finding[] {
  const timed = heats
    .map(([ours, peer]) => ({ name: ours.input.name, speed: fieldSpeed(ours, peer) ?? NaN }))
    .filter(({ speed }) => !Number.isNaN(speed))
    .sort((a, b) => a.speed - b.speed);
  const judged = heats.map(([ours]) => ours).filter(({ verdict }) => verdict);
  const count = (verdict: string): number =>
    judged.length > 0 ? judged.filter((ours) => ours.verdict === verdict).length : NaN;
  const bytes = judged.map(({ details, peakBytes = 0 }) => details?.addedBytes ?? peakBytes);
  return [
    ratio("Against the best peer", geometricMean(timed.map(({ speed }) => speed)), suite.mean),
    ratio(`Its worst case: ${timed[0]?.name ?? "none"}`, timed[0]?.speed ?? NaN, suite.worst),
    { label: `Right, of ${heats.length}`, value: count("right"), unit: "", atLeast: heats.length },
    { label: "Converged but wrong", value: count("wrong"), unit: "", atMost: 0 },
    {
      label: suite.name === "systems" ? "Highest peak memory" : "Most memory added by a call",
      value: Math.max(...bytes) / 1e6,
      unit: "MB",
      atMost: suite.megabytes,
    },
  ];
}

const race = (suite: Suite): BenchmarkEntry =>
  defineBenchmark({
    name: suite.name,
    summary: suite.summary,
    async run(bench) {
      const problem = suite.name === "systems" ? "field/systems" : "field/jobs";
      const heats: Measurement[][] = [];
      for (const name of suite.problems(bench).slice(0, bench.quick ? 1 : undefined)) {
        // A race has its own rules for repeating a call, so rounds must not add to them.
        const trial = { job: "field", input: { name, problem }, cores: 1, calls: 1 };
        const peer = await bench.measure({ ...trial, library: "Best peer" });
        heats.push([await bench.measure({ ...trial, library: "krylov" }), peer]);
      }
      return findings(suite, heats);
    },
  });

export const fieldBenchmarks = [
  race({
    name: "systems",
    summary:
      "solve(A, b) on finite-element, flow, circuit and graph systems, beside the fastest of CHOLMOD, UMFPACK, KLU, MUMPS, hypre, PETSc, PyAMG and SciPy on each",
    problems: () => SYSTEMS,
    mean: 1,
    worst: 0.5,
    megabytes: 800,
  }),
  race({
    name: "fits",
    summary:
      "lstsq(A, b) on regressions, trends, fixed effects and bundle adjustment, and a ridge path, beside the fastest of LAPACK, CHOLMOD, LSMR and scikit-learn on each",
    problems: () => FITS,
    mean: 0.7,
    worst: 0.25,
  }),
  race({
    name: "spectra",
    summary:
      "Vibration modes, Laplacians, quantum states, principal components and condition numbers, beside the fastest of ARPACK, PROPACK, irlba and scikit-learn on each",
    problems: ({ matrices }) => (matrices.length > 0 ? [...SPECTRA, ...PUBLIC_SPECTRA] : SPECTRA),
    mean: 1,
    worst: 0.3,
    megabytes: 400,
  }),
  race({
    name: "noisy",
    summary: "hybridGcv(A, b) on a blurred picture with unknown noise, beside CGLS stopped by GCV",
    problems: () => ["deblur"],
  }),
];
