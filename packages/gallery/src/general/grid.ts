import { createRandom, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import type { CsrMatrix } from "@krylov/sparse";
import { axes, stencil } from "../shared/stencil.js";
import type { GridSize } from "../shared/stencil.js";

/** Options of {@link poisson2d} and {@link poisson3d}. */
export interface PoissonOptions {
  /** Each edge has weight 1, or a weight drawn uniformly from (0.5, 1.5). */
  weights: "constant" | "random";
  seed: number;
}

export const poissonOptions: OptionSpecs<PoissonOptions> = {
  weights: {
    type: "choice",
    choices: ["constant", "random"],
    default: "constant",
    summary: "The edge weights",
  },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the random weights" },
};

function poisson(
  name: string,
  sizes: readonly number[],
  given?: Partial<PoissonOptions>,
): CsrMatrix {
  const { weights, seed } = resolveOptions(name, poissonOptions, given);
  if (weights === "constant") return stencil(sizes, () => 1);
  const random = createRandom(seed);
  // Per axis, the weights of the edges that lead forward from the last `stride` points.
  const pending = sizes.map(
    (_, axis) => new Float64Array(sizes.slice(0, axis).reduce((a, b) => a * b, 1)),
  );
  return stencil(sizes, (point, axis, side, inside) => {
    const slot = point % pending[axis].length;
    return side < 0 && inside
      ? pending[axis][slot]
      : (pending[axis][slot] = 0.5 + random.uniform());
  });
}

/** The five-point matrix of −∇·(w∇u) with zero boundary values, without the factor 1/h². */
export function poisson2d(size: GridSize, options?: Partial<PoissonOptions>): CsrMatrix {
  return poisson("poisson2d", axes(size, 2), options);
}

/** The seven-point matrix of −∇·(w∇u) with zero boundary values, without the factor 1/h². */
export function poisson3d(size: GridSize, options?: Partial<PoissonOptions>): CsrMatrix {
  return poisson("poisson3d", axes(size, 3), options);
}

/** Options of {@link convectionDiffusion}. */
export interface ConvectionDiffusionOptions {
  dimensions: 2 | 3;
  /** The flow speed along every axis of the unit square or cube. */
  velocity: number;
  scheme: "central" | "upwind";
}

export const convectionDiffusionOptions: OptionSpecs<ConvectionDiffusionOptions> = {
  dimensions: { type: "integer", min: 2, max: 3, default: 2, summary: "2 or 3" },
  velocity: { type: "number", default: 20, summary: "The flow speed along every axis" },
  scheme: {
    type: "choice",
    choices: ["central", "upwind"],
    default: "central",
    summary: "The difference for the flow term",
  },
};

/** −Δu + v·∇u on the unit square or cube with zero boundary values, each axis times its h². */
export function convectionDiffusion(
  size: GridSize,
  options?: Partial<ConvectionDiffusionOptions>,
): CsrMatrix {
  const { dimensions, velocity, scheme } = resolveOptions(
    "convectionDiffusion",
    convectionDiffusionOptions,
    options,
  );
  const sizes = axes(size, dimensions);
  return stencil(sizes, (_point, axis, side) => {
    const inflow = (-side * velocity) / (sizes[axis] + 1);
    return 1 + (scheme === "central" ? inflow / 2 : Math.max(inflow, 0));
  });
}
