// The figures of docs/performance.md. They are for users, so they show no targets.
import type { Measurement } from "@krylov/core";
import { fieldSpeed, FLOOR } from "../cases/field.js";
import { trialLabel } from "../report.js";
import type { BenchmarkReport, Report } from "../report.js";
import { duration, findingCells, rounded, table } from "./format.js";

/** The benchmarks whose cases are listed one by one, with their headings. */
const RACES: Record<string, string> = {
  systems: "Linear systems",
  fits: "Least squares",
  spectra: "Eigenvalues and singular values",
  noisy: "Deblurring",
};
const DUELS: Record<string, string> = {
  direct: "Factorizations",
  many: "Many right-hand sides",
  tables: "Reading tables",
};

interface Heat {
  readonly name: string;
  readonly ours: Measurement;
  readonly peer: Measurement;
  readonly speed?: number;
}

/** Each of our trials on one core, beside the peer's on the same input. */
function heatsOf({ measurements }: BenchmarkReport): Heat[] {
  const serial = measurements.filter(({ cores }) => cores === 1);
  return serial.flatMap((ours) => {
    const { library, input, method, job } = ours;
    const peer = serial.find((m) => m.library !== "krylov" && m.input.name === input.name);
    if (library !== "krylov" || !peer) return [];
    const plain = ours.fault || peer.fault ? undefined : peer.seconds / ours.seconds;
    const name = method ? `${input.name} (${method})` : input.name;
    return [{ name, ours, peer, speed: job === "field" ? fieldSpeed(ours, peer) : plain }];
  });
}

const times = (speed: number): string => `${speed.toFixed(2)}×`;

function timeTable(heats: readonly Heat[]): string {
  const rows = heats.map(({ name, ours, peer, speed }) => [
    name,
    ours.fault ? (ours.verdict ?? "no figure") : duration(ours.seconds),
    peer.fault ? "no figure" : duration(peer.seconds),
    peer.fault ? "" : trialLabel({ ...peer, method: undefined }),
    speed === undefined ? "" : times(speed),
  ]);
  return table(["Case", "krylov", "Peer", "Which", "Speed"], rows);
}

const folded = (title: string, text: string): string =>
  `<details>\n<summary>${title}</summary>\n\n${text}\n\n</details>`;

const origin = ({ date, commit }: BenchmarkReport): string =>
  [date, commit && `commit ${commit}`].filter(Boolean).join(", ");

function raceSection(benchmark: BenchmarkReport): string[] {
  const { name, summary, findings } = benchmark;
  const heats = heatsOf(benchmark);
  const right = heats.filter(({ ours }) => ours.verdict === "right").length;
  const timed = heats.filter(({ speed }) => speed !== undefined).length;
  const [{ value }] = findings;
  const mean = timed > 1 ? `, as a geometric mean over ${timed} timed cases` : "";
  const speed = timed > 0 ? `, at **${times(value)}** the speed of the best peer${mean}` : "";
  const floor = heats.some(({ ours, peer }) => Math.min(ours.seconds, peer.seconds) < FLOOR);
  const note = floor ? `Times under ${duration(FLOOR)} count as ${duration(FLOOR)}. ` : "";
  return [
    `## ${RACES[name]}`,
    `<SpeedChart benchmark="${name}" />`,
    `${summary}. krylov is right on ${right} of ${heats.length}${speed}. ${note}Measured on ${origin(benchmark)}.`,
    folded("The times as a table", timeTable(heats)),
  ];
}

const duelSection = (benchmark: BenchmarkReport): string[] => [
  `## ${DUELS[benchmark.name]}`,
  `${benchmark.summary}. Measured on ${origin(benchmark)}.`,
  timeTable(heatsOf(benchmark)),
];

function losses(benchmarks: readonly BenchmarkReport[]): string[] {
  const items = benchmarks.flatMap((benchmark) => {
    const lost = heatsOf(benchmark)
      .filter(({ ours, speed = 1 }) => ours.fault || speed < 0.995)
      .sort((a, b) => (a.speed ?? 0) - (b.speed ?? 0))
      .map(({ name, ours, speed }) => `${name} ${speed ? times(speed) : `(${ours.fault})`}`);
    const heading = RACES[benchmark.name] ?? DUELS[benchmark.name];
    return lost.length > 0 ? [`- **${heading}:** ${lost.join(", ")}.`] : [];
  });
  return items.length > 0 ? ["These cases are slower than their peer:", items.join("\n")] : [];
}

function findingTable(benchmarks: readonly BenchmarkReport[]): string {
  const sections = benchmarks.map((benchmark) => {
    const rows = benchmark.findings.map((finding) => findingCells(finding).slice(0, 2));
    const head = `**${benchmark.name}** (${origin(benchmark)}). ${benchmark.summary}.`;
    return `${head}\n\n${table(["Figure", "Measured"], rows)}`;
  });
  return sections.join("\n\n");
}

/** The parts of the performance page that come from a report, as Markdown, by their markers' names. */
export function reportToPage({ machine, versions, benchmarks }: Report): Record<string, string> {
  const among = (headings: Record<string, string>): BenchmarkReport[] =>
    Object.keys(headings).flatMap((name) => benchmarks.filter((entry) => entry.name === name));
  const [races, duels] = [among(RACES), among(DUELS)];
  const others = benchmarks.filter((entry) => !races.includes(entry) && !duels.includes(entry));
  const rates = Object.entries(machine.bandwidth).map(
    ([cores, rate]) => `${rounded(rate / 1e9)} GB/s on ${cores}`,
  );
  const bandwidth = rates.length > 0 ? `, with a memory bandwidth of ${rates.join(" and ")}` : "";
  const software = [...new Set(Object.values(versions))].join(", ");
  return {
    times: [...races.flatMap(raceSection), ...duels.flatMap(duelSection)].join("\n\n"),
    losses: losses([...races, ...duels]).join("\n\n"),
    machine: `The machine has ${machine.cores} cores of an ${machine.processor} processor${bandwidth}. The software is ${software}.`,
    figures: folded(others.map(({ name }) => name).join(", "), findingTable(others)),
  };
}
