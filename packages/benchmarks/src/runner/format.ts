import type { Finding, Measurement } from "@krylov/core";
import { meetsTarget, trialLabel } from "../report.js";
import type { Report } from "../report.js";

export const rounded = (value: number): string => String(Number(value.toPrecision(3)));

export function duration(seconds: number): string {
  if (seconds >= 1) return `${rounded(seconds)} s`;
  return seconds >= 1e-3 ? `${rounded(1e3 * seconds)} ms` : `${rounded(1e6 * seconds)} µs`;
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function measurementLine(measurement: Measurement): string {
  const { input, cores, fault, seconds, spread, products, residual, peakBytes, bandwidthShare } =
    measurement;
  const head = `${input.name.padEnd(24)} ${trialLabel(measurement).padEnd(38)} ${cores}`;
  if (fault) return `${head}  no figure: ${fault}`;
  const cells = [
    duration(seconds),
    Number.isNaN(spread) ? "" : `±${percent(spread / 2)}`,
    products ? `${products} prod` : "",
    residual?.toExponential(1) ?? "",
    peakBytes ? `${Math.round(peakBytes / 1e6)} MB` : "",
    bandwidthShare ? `${percent(bandwidthShare)} bw` : "",
  ];
  const wait = measurement.details?.waitSeconds;
  const note = measurement.plan ?? (wait ? `longest wait ${duration(wait)}` : "");
  return `${head}${cells.map((cell) => cell.padStart(10)).join("")}  ${note}`.trimEnd();
}

/** The label, the figure and the target. */
export function findingCells(finding: Finding): string[] {
  const { label, value, unit, atLeast, atMost } = finding;
  const show = (figure: number): string =>
    `${rounded(figure)}${/^[a-zµ]/i.test(unit) ? " " : ""}${unit}`;
  const target =
    atLeast !== undefined ? `≥ ${show(atLeast)}` : atMost !== undefined ? `≤ ${show(atMost)}` : "";
  const verdict = meetsTarget(finding) === false ? ", missed" : "";
  return [label, Number.isFinite(value) ? show(value) : "not measured", target + verdict];
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

/** The findings as Markdown, with their targets. */
export function markdown({ date, machine, versions, benchmarks }: Report): string {
  const bandwidth = Object.entries(machine.bandwidth).map(
    ([cores, rate]) => `${rounded(rate / 1e9)} GB/s on ${cores}`,
  );
  const head = `Measured on ${date}: ${machine.processor}, ${machine.cores} cores, memory bandwidth ${bandwidth.join(" and ")}. ${Object.values(versions).join(", ")}.`;
  const sections = benchmarks.map(({ name, summary, findings }) => {
    const figures = table(["Figure", "Measured", "Target"], findings.map(findingCells));
    return `### ${name}\n\n${summary}.\n\n${figures}`;
  });
  return `${[head, ...sections].join("\n\n")}\n`;
}
