import type { SpectralResult } from "@krylov/core";
import { counted } from "../format.js";
import type { Input } from "../input.js";
import { linearAxis, logAxis } from "./axis.js";
import { element, figure, headingOf, INK } from "./figure.js";

/** Positive values that span more than this factor get a logarithmic axis. */
const WIDE_SPAN = 100;

/** Each value against its number. */
export function spectrumPlot(
  input: Input,
  noun: string,
  { values, method, status }: SpectralResult,
): string {
  const ends = [values[0] ?? 0, values.at(-1) ?? 0];
  const [least, greatest] = [Math.min(...ends), Math.max(...ends)];
  // Values that are all but equal still need an axis whose ticks differ.
  const margin = Math.max(0.08 * (greatest - least), 1e-5 * Math.abs(greatest)) || 1;
  return figure({
    heading: headingOf(input),
    caption: `${counted(values.length, noun)} by ${method}: ${status}`,
    x: linearAxis("number", 0.5, Math.max(1, values.length) + 0.5, true),
    y:
      least > 0 && greatest > WIDE_SPAN * least
        ? logAxis(noun, least, greatest)
        : linearAxis(noun, least - margin, greatest + margin),
    draw: (x, y) =>
      Array.from(values, (value, j) =>
        element("circle", { cx: x(j + 1), cy: y(value), r: values.length > 60 ? 2 : 4, fill: INK }),
      ),
  });
}

/** Complex values, which are interleaved, as points in the plane. */
export function planePlot(input: Input, { values, method, status }: SpectralResult): string {
  const [re, im] = [0, 1].map((side) => values.filter((_, k) => k % 2 === side));
  const size = Math.max(...values.map(Math.abs));
  const axisOf = (label: string, parts: Float64Array): ReturnType<typeof linearAxis> => {
    const [least, greatest] = [Math.min(...parts), Math.max(...parts)];
    const margin = Math.max(0.08 * (greatest - least), 1e-5 * size) || 1;
    return linearAxis(label, least - margin, greatest + margin);
  };
  return figure({
    heading: headingOf(input),
    caption: `${counted(re.length, "eigenvalue")} by ${method}: ${status}`,
    x: axisOf("real part", re),
    y: axisOf("imaginary part", im),
    draw: (x, y) =>
      Array.from(re, (part, j) =>
        element("circle", { cx: x(part), cy: y(im[j]), r: re.length > 60 ? 2 : 4, fill: INK }),
      ),
  });
}
