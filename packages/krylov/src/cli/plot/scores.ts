import type { PcaResult } from "@krylov/svd";
import { counted, digits } from "../format.js";
import type { Input } from "../input.js";
import { linearAxis } from "./axis.js";
import type { Axis } from "./axis.js";
import { ACCENT, element, figure, headingOf, INK, text, tooltip } from "./figure.js";

/** Labels that repeat are groups, each with a colour. */
const COLOURS = [INK, ACCENT, "#2e7d32", "#7b3fa0", "#b8860b", "#00838f", "#c2185b", "#555555"];
const MOST_LABELS = 60;
const MOST_POINTS = 20_000;
const LONGEST_LABEL = 24;

function axisFor(label: string, values: Float64Array): Axis {
  const least = values.reduce((a, b) => Math.min(a, b));
  const greatest = values.reduce((a, b) => Math.max(a, b));
  const margin = 0.08 * (greatest - least) || Math.abs(greatest) || 1;
  return linearAxis(label, least - margin, greatest + margin);
}

function shorten(label: string): string {
  const letters = Array.from(label);
  return letters.length > LONGEST_LABEL
    ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…`
    : label;
}

/** Each row at its first two scores, or at its number and its only score. */
export function scoresPlot(
  input: Input,
  { scores, explainedVarianceRatio: shares }: PcaResult,
  labels?: readonly string[],
): string {
  const { rows } = scores;
  const nameOf = (j: number): string =>
    `PC${j + 1}${shares ? ` (${digits(100 * shares[j], 3)}%)` : ""}`;
  const isFlat = scores.cols < 2;
  const across = isFlat ? Float64Array.from({ length: rows }, (_, i) => i + 1) : scores.column(0);
  const up = scores.column(isFlat ? 0 : 1);
  const distinct = [...new Set(labels)];
  const groups = distinct.length <= Math.min(COLOURS.length, rows / 2) ? distinct : [];
  const step = Math.ceil(rows / MOST_POINTS);
  const shown = Array.from({ length: Math.ceil(rows / step) }, (_, k) => k * step);
  const xAxis = axisFor(isFlat ? "row" : nameOf(0), across);
  return figure({
    heading: headingOf(input),
    caption: `Scores of ${step > 1 ? `one in ${step} of ` : ""}${counted(rows, "row")}`,
    x: xAxis,
    y: axisFor(nameOf(isFlat ? 0 : 1), up),
    legend: groups.map((group, k) => ({ name: shorten(group), colour: COLOURS[k] })),
    draw: (x, y) =>
      shown.flatMap((i) => {
        const [cx, cy, label] = [x(across[i]), y(up[i]), labels?.[i]];
        const fill = COLOURS[Math.max(0, groups.indexOf(label ?? ""))];
        const tip = label === undefined ? "" : tooltip(label);
        const point = element("circle", { cx, cy, r: rows > 300 ? 1.5 : 3, fill }, tip);
        if (label === undefined || groups.length > 0 || rows > MOST_LABELS) return [point];
        const isRight = xAxis.share(across[i]) > 0.8;
        const place = {
          x: cx + (isRight ? -5 : 5),
          y: cy + 3,
          "text-anchor": isRight ? "end" : "start",
        };
        return [point, text(shorten(label), { ...place, "font-size": 10 })];
      }),
  });
}
