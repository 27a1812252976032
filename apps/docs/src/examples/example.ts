/** A slider, or a list whose value is the index of the choice. */
export type Control = { label: string; start: number } & (
  { min: number; max: number; step: number; unit?: string } | { choices: string[] }
);

/** A square picture, row by row, with values from 0 to 1. */
export interface Picture {
  caption: string;
  values: Float64Array;
  palette?: "grey" | "heat";
}

/** What one run shows. */
export interface Outcome {
  pictures: Picture[];
  figures: Record<string, string>;
}

/** A computation with its controls. */
export interface Example {
  controls: Record<string, Control>;
  /** A run is quick enough to follow a slider while it is dragged. */
  instant?: boolean;
  run(settings: Record<string, number>): Outcome;
}

/** The value of `compute`, and the time it took in words. */
export function timed<Value>(compute: () => Value): [Value, string] {
  const start = performance.now();
  const value = compute();
  return [value, `${Math.ceil(performance.now() - start)} ms`];
}
