import type { SolveResult } from "@krylov/core";
import type { WithAttempts } from "../../solve.js";
import { counted } from "../format.js";
import type { Input } from "../input.js";
import { linearAxis, logAxis } from "./axis.js";
import { ACCENT, element, figure, headingOf, INK, text } from "./figure.js";

const MOST_POINTS = 2000;

/** The steps to draw. A long history keeps the highest and the lowest of each stretch. */
function thin(values: readonly number[]): number[] {
  const stretch = Math.ceil((2 * values.length) / MOST_POINTS);
  const steps = new Set([0, values.length - 1]);
  for (let first = 0; first < values.length; first += stretch) {
    const part = values.slice(first, first + stretch);
    for (const extreme of [Math.min(...part), Math.max(...part)])
      steps.add(first + Math.max(0, part.indexOf(extreme)));
  }
  return [...steps].filter((step) => Number.isFinite(values[step])).sort((a, b) => a - b);
}

/** The residual at each step, with the tolerance and the step at which each later attempt began. */
export function convergencePlot(
  input: Input,
  result: WithAttempts<SolveResult>,
  bNorm: number,
  tolerance?: number,
): string {
  const { history = [], attempts = [], method, status, iterations } = result;
  const values = history.map((value) => value / (bNorm || 1));
  const steps = thin(values);
  const shown = [
    1,
    tolerance || 1,
    ...steps.map((step) => values[step]).filter((value) => value > 0),
  ];
  const last = Math.max(1, values.length - 1);
  const [least, greatest] = [Math.min(...shown), Math.max(...shown)];
  const dashed = { stroke: ACCENT, "stroke-dasharray": "5 4" };
  return figure({
    heading: headingOf(input),
    caption: `${method}: ${status} after ${counted(iterations, "step")}`,
    x: linearAxis("step", 0, last, true),
    y: logAxis("relative residual ‖b − Ax‖ / ‖b‖", least, greatest),
    draw(x, y) {
      const points = steps.map((step) => `${x(step).toFixed(1)},${y(values[step]).toFixed(1)}`);
      const marks = [
        element("polyline", {
          points: points.join(" "),
          fill: "none",
          stroke: INK,
          "stroke-width": 1.8,
        }),
      ];
      if (tolerance) {
        marks.push(
          element("line", { x1: x(0), x2: x(last), y1: y(tolerance), y2: y(tolerance), ...dashed }),
        );
        marks.push(text("tolerance", { x: x(0) + 6, y: y(tolerance) - 5, fill: ACCENT }));
      }
      let start = 0;
      attempts.forEach((attempt, k) => {
        const at = x(Math.min(start, last));
        start += attempt.iterations;
        if (k === 0) return;
        const side =
          at > x(last / 2)
            ? { x: at - 5, "text-anchor": "end" }
            : { x: at + 5, "text-anchor": "start" };
        marks.push(element("line", { x1: at, x2: at, y1: y(Infinity), y2: y(0), ...dashed }));
        marks.push(
          text(`attempt ${k + 1}: ${attempt.method}, ${attempt.preconditioner}`, {
            ...side,
            y: y(Infinity) + 15 * k,
            fill: ACCENT,
          }),
        );
      });
      return marks;
    },
  });
}
