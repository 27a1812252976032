export const rounded = (value: number): string => String(Number(value.toPrecision(3)));

export const count = (value: number): string => value.toLocaleString("en-US");

export const scientific = (value: number): string => value.toExponential(1);

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

export const plural = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export function duration(seconds: number): string {
  if (seconds >= 1 || seconds === 0) return `${rounded(seconds)} s`;
  return seconds >= 1e-3 ? `${rounded(1e3 * seconds)} ms` : `${rounded(1e6 * seconds)} µs`;
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
