import { digits } from "../format.js";

/** A labelled scale. */
export interface Axis {
  readonly label: string;
  readonly ticks: readonly { value: number; text: string }[];
  /** Where a value lies: 0 at the start of the axis and 1 at its end. */
  share(value: number): number;
}

const TICKS = 8;

/** The first of 1, 2, 5, 10, 20, … times a power of ten that is no smaller. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => (first + k) * step);
}

/** An axis from `from` to `to`, which may run backwards. It has about `most` ticks, with `whole` at integers. */
export function linearAxis(
  label: string,
  from: number,
  to: number,
  whole: boolean = false,
  most: number = TICKS,
): Axis {
  const step = roundStep(Math.max(Math.abs(to - from) / most, whole ? 1 : 0));
  const values = multiples(step, Math.min(from, to), Math.max(from, to));
  const ticks = values.map((value) => ({ value, text: whole ? String(value) : digits(value, 7) }));
  return { label, ticks, share: (value) => (value - from) / (to - from) };
}

/** An axis over whole decades that holds the positive numbers `least` to `greatest`. */
export function logAxis(label: string, least: number, greatest: number): Axis {
  const from = Math.floor(Math.log10(least));
  const to = Math.max(from + 1, Math.ceil(Math.log10(greatest) - 1e-9));
  const exponents = multiples(roundStep(Math.max(1, (to - from) / (1.5 * TICKS))), from, to);
  const ticks = exponents.map((exponent) => ({
    value: 10 ** exponent,
    text: exponent === 0 ? "1" : `1e${exponent}`,
  }));
  return {
    label,
    ticks,
    share: (value) => Math.min(1, Math.max(0, (Math.log10(value) - from) / (to - from))),
  };
}
