// The twins of the kernels in assembly/projection.ts.

type Vector = Float64Array;

export function realProjections(
  from: number,
  to: number,
  sums: Vector,
  backward: boolean,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  weights: Vector,
  v: Vector | undefined,
  y: Vector | undefined,
  z: Vector,
): void {
  for (let step = from; step < to; step++) {
    const i = backward ? from + to - 1 - step : step;
    let delta = v ? v[i] : 0;
    for (let k = pointers[i]; k < pointers[i + 1]; k++) delta -= values[k] * z[columns[k]];
    delta *= weights[i];
    if (y) y[i] += delta;
    for (let k = pointers[i]; k < pointers[i + 1]; k++) z[columns[k]] += delta * values[k];
  }
}

export const complexProjections: typeof realProjections = (
  from,
  to,
  sums,
  backward,
  pointers,
  columns,
  values,
  weights,
  v,
  y,
  z,
) => {
  for (let step = from; step < to; step++) {
    const i = backward ? from + to - 1 - step : step;
    let re = v ? v[2 * i] : 0;
    let im = v ? v[2 * i + 1] : 0;
    for (let k = pointers[i]; k < pointers[i + 1]; k++) {
      const j = 2 * columns[k];
      re -= values[2 * k] * z[j] - values[2 * k + 1] * z[j + 1];
      im -= values[2 * k] * z[j + 1] + values[2 * k + 1] * z[j];
    }
    re *= weights[i];
    im *= weights[i];
    if (y) {
      y[2 * i] += re;
      y[2 * i + 1] += im;
    }
    for (let k = pointers[i]; k < pointers[i + 1]; k++) {
      const j = 2 * columns[k];
      z[j] += re * values[2 * k] + im * values[2 * k + 1];
      z[j + 1] += im * values[2 * k] - re * values[2 * k + 1];
    }
  }
};
