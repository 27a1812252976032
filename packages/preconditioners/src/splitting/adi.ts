import { definePreconditioner, entriesOf, KrylovError } from "@krylov/core";
import type { Arena, CsrData, PreconditionerFactory, Product } from "@krylov/core";
import { runToEnd, shiftEntries } from "@krylov/core/internal";
import { attachFactors } from "@krylov/kernels/triangular";
import { diagonalOf } from "@krylov/sparse";
import { factorOnPattern } from "../factorization/on-pattern.js";
import type { Factored } from "../factorization/on-pattern.js";
import { unlessOverflowed } from "../factorization/report.js";
import { splitDirections } from "./directions.js";
import { gridOf, gridOption } from "./grid.js";
import { attachSteps } from "./steps.js";

/** The options of {@link adi}. */
export interface AdiOptions {
  /** The unknowns along x and y, x running fastest. A square unless stated. */
  grid?: ArrayLike<number>;
  /** One γ for each double sweep of an application. By default one: 2 sin πh, scaled like A. */
  shifts?: ArrayLike<number>;
  /** The γ̃ for the sweeps along y, if they differ from `shifts`. */
  verticalShifts?: ArrayLike<number>;
}

/** What {@link adi} did. */
export interface AdiInfo {
  readonly shifts: readonly number[];
  readonly verticalShifts: readonly number[];
  readonly replacedPivots: number;
}

function checkShifts(option: string, given: ArrayLike<number>, count: number): number[] {
  const shifts = Array.from(given);
  const positive = shifts.every((shift) => Number.isFinite(shift) && shift > 0);
  if (positive && count > 0 && shifts.length === count) return shifts;
  const message = `The option ${option} of adi must hold a positive number for each double sweep.`;
  throw new KrylovError("invalid-option", message, { option });
}

/** factor·(T + shift·I). Lines cause no fill, so the factors are exact. */
function factorLines(T: CsrData, shift: number, factor: number): Factored {
  const rule = { positive: false, modified: false, shift: 0 };
  return unlessOverflowed(runToEnd(factorOnPattern(shiftEntries(T, -shift, factor), rule)), "adi");
}

function attachPair(arena: Arena, pair: Factored[], adjoint: boolean, work: Float64Array): Product {
  const solves = pair.map(({ factors }) => attachFactors(arena, factors, adjoint));
  const [first, second] = adjoint ? solves.reverse() : solves;
  return {
    apply(x, y) {
      first.apply(x, work);
      second.apply(work, y);
    },
  };
}

/**
 * Alternating directions for a five-point matrix A = H + V: M = (H + γI)(V + γ̃I)/(γ + γ̃). With
 * `stationary` it is the Peaceman-Rachford iteration. M is symmetric only if H and V commute.
 *
 * @example
 * gmres(A, b, { preconditioner: adi(A, { grid: [80, 50] }) });
 */
export const adi: PreconditionerFactory<AdiOptions, AdiInfo> = /* @__PURE__ */ definePreconditioner<
  AdiOptions,
  AdiInfo
>({
  name: "adi",
  summary: "Alternating line solves along x and y.",
  advice:
    "With coefficients that do not separate, M is not symmetric and cg cannot use it. Prefer fastPoisson or amg.",
  reference: "Peaceman and Rachford (1955); Chandra (1978), §6.5",
  tier: "classic",
  requires: { entries: true, structure: "a five-point matrix on a rectangular grid" },
  storage: "6 vectors for each shift",
  options: {
    grid: gridOption,
    shifts: {
      type: "vector",
      summary: "One γ for each double sweep. By default one: 2 sin πh, scaled like A.",
    },
    verticalShifts: { type: "vector", summary: "The shifts along y, if they differ." },
  },
  setUp(input, options) {
    const entries = entriesOf(input, "adi");
    const A = { ...entries, values: entries.values.slice() };
    const grid = gridOf("adi", A.rows, options.grid);
    if (grid.length !== 2) {
      throw new KrylovError("invalid-option", "The grid of adi has two axes.", { option: "grid" });
    }
    const [H, V] = splitDirections(A, grid);
    const mean = diagonalOf(input).reduce((sum, value) => sum + Math.abs(value) / A.rows, 0);
    const given = options.shifts ?? [
      ((mean || 1) / 2) * Math.sin(Math.PI / (Math.max(...grid) + 1)),
    ];
    const shifts = checkShifts("shifts", given, given.length);
    const verticalShifts = checkShifts(
      "verticalShifts",
      options.verticalShifts ?? given,
      given.length,
    );
    const pairs = shifts.map((shift, k) => [
      factorLines(H, shift, 1 / (shift + verticalShifts[k])),
      factorLines(V, verticalShifts[k], 1),
    ]);
    const replacedPivots = pairs.flat().reduce((sum, lines) => sum + lines.replacedPivots, 0);
    return {
      info: { shifts, verticalShifts, replacedPivots },
      attach(arena, adjoint) {
        const work = arena.float64(A.rows);
        const steps = pairs.map((pair) => attachPair(arena, pair, adjoint, work));
        return attachSteps(arena, A, steps, adjoint);
      },
    };
  },
});

declare module "@krylov/core" {
  interface Preconditioners {
    adi: AdiOptions;
  }
}
