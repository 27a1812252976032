// The twins of the solves in assembly/triangular.ts.

/** y = scale∘x − T·y for a strictly triangular real T, then y·w. */
export function realSweep(
  n: number,
  backward: boolean,
  pointers: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  scale: Float64Array | undefined,
  x: Float64Array,
  y: Float64Array,
  w?: Float64Array,
): number {
  let dot = 0;
  for (let step = 0; step < n; step++) {
    const i = backward ? n - 1 - step : step;
    let sum = scale ? scale[i] * x[i] : x[i];
    for (let k = pointers[i]; k < pointers[i + 1]; k++) sum -= values[k] * y[columns[k]];
    y[i] = sum;
    if (w) dot += sum * w[i];
  }
  return dot;
}

/** y = scale∘x − Lᵀ·y for a strictly lower real L, then y·w. */
export function transposedSweep(
  n: number,
  pointers: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  scale: Float64Array | undefined,
  x: Float64Array,
  y: Float64Array,
  w?: Float64Array,
): number {
  for (let i = 0; i < n; i++) y[i] = scale ? scale[i] * x[i] : x[i];
  let dot = 0;
  for (let i = n - 1; i >= 0; i--) {
    for (let k = pointers[i]; k < pointers[i + 1]; k++) y[columns[k]] -= values[k] * y[i];
    if (w) dot += y[i] * w[i];
  }
  return dot;
}

export const complexSweep: typeof realSweep = (
  n,
  backward,
  pointers,
  columns,
  values,
  scale,
  x,
  y,
  w,
) => {
  let dot = 0;
  for (let step = 0; step < n; step++) {
    const i = 2 * (backward ? n - 1 - step : step);
    let re = scale ? scale[i] * x[i] - scale[i + 1] * x[i + 1] : x[i];
    let im = scale ? scale[i] * x[i + 1] + scale[i + 1] * x[i] : x[i + 1];
    for (let k = pointers[i >> 1]; k < pointers[(i >> 1) + 1]; k++) {
      const j = 2 * columns[k];
      re -= values[2 * k] * y[j] - values[2 * k + 1] * y[j + 1];
      im -= values[2 * k] * y[j + 1] + values[2 * k + 1] * y[j];
    }
    y[i] = re;
    y[i + 1] = im;
    if (w) dot += re * w[i] + im * w[i + 1];
  }
  return dot;
};

export function gather(
  n: number,
  width: number,
  order: Int32Array,
  scale: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0; i < n; i++) {
    for (let c = 0; c < width; c++) y[width * i + c] = scale[i] * x[width * order[i] + c];
  }
}

export const scatter: typeof gather = (n, width, order, scale, x, y) => {
  for (let i = 0; i < n; i++) {
    for (let c = 0; c < width; c++) y[width * order[i] + c] = scale[i] * x[width * i + c];
  }
};
