/** A slider, or a list whose value is the index of the choice. */
export type Control = { label: string; start: number } & (
  { min: number; max: number; step: number; unit?: string } | { choices: string[] }
);

/** A square picture, row by row, with values from 0 to 1. A NaN is left blank. */
export interface Picture {
  caption: string;
  values: Float64Array;
  palette?: "grey" | "heat" | "signed";
}

/** What one run shows. */
export interface Outcome {
  pictures: Picture[];
  figures: Record<string, string>;
}

/** A computation with its controls. */
export interface Example {
  controls: Record<string, Control>;
  run(settings: Record<string, number>): Outcome;
}

/** A message to the worker. Without settings it asks for the example's controls. */
export interface Request {
  name: string;
  settings?: Record<string, number>;
}

/** The worker's answer, which has one of these. */
export interface Reply {
  controls?: Example["controls"];
  outcome?: Outcome;
  failure?: string;
}

/** The value of `compute`, and the time it took in words. */
export function timed<Value>(compute: () => Value): [Value, string] {
  const start = performance.now();
  const value = compute();
  return [value, `${Math.ceil(performance.now() - start)} ms`];
}
