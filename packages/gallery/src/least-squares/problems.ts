import { defineProblem } from "@krylov/core";
import type { Entry, LinearOperator, OptionSpecs } from "@krylov/core";
import { blur, blurOptions } from "./blur.js";
import { baart, baartOptions, deriv2, hanke, shaw } from "./integral-equations.js";
import type { InverseProblem } from "./integral-equations.js";
import { addNoise } from "./noise.js";
import { stackedDiagonal } from "./stacked-diagonal.js";

/** An entry with the options `n` and `noise` beside its own. */
function noisy<Options extends object>(
  name: string,
  summary: string,
  points: number,
  own: OptionSpecs<Options>,
  create: (n: number, options: Options) => InverseProblem<LinearOperator>,
): Entry {
  return defineProblem<Record<string, unknown>>({
    name,
    summary,
    options: {
      n: { type: "integer", min: 1, default: points, summary: "Points along each side" },
      noise: {
        type: "number",
        min: 0,
        default: 0,
        summary: "The norm of the noise in b, relative to ‖b‖",
      },
      ...own,
    },
    create({ n, noise, ...options }) {
      const problem = create(n as number, options as Options);
      return { ...problem, b: addNoise(problem.b, noise as number).b };
    },
  });
}

export const problems: readonly Entry[] = [
  noisy("deriv2", "Differentiating twice; mildly ill-posed", 50, {}, deriv2),
  noisy("hanke", "Differentiating twice, with a smooth solution; mildly ill-posed", 50, {}, hanke),
  noisy("shaw", "An image through a slit; severely ill-posed", 32, {}, shaw),
  noisy(
    "baart",
    "An integral equation with a smooth kernel; severely ill-posed",
    100,
    baartOptions,
    baart,
  ),
  noisy("blur", "A Gaussian blur of a field of stars; matrix-free", 64, blurOptions, blur),
  noisy<{ power: number }>(
    "stackedDiagonal",
    "Two copies of a graded diagonal matrix; an ill-conditioned fit",
    20,
    {
      power: {
        type: "number",
        min: 0,
        default: 3,
        summary: "The condition number is n to this power",
      },
    },
    (n, { power }) => stackedDiagonal(n, power),
  ),
];
