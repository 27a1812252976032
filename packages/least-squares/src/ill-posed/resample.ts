/** Values at the midpoints of equal cells, moved linearly to the midpoints of `size` cells. The ends are extrapolated. */
export function resample(values: Float64Array, size: number, width: number): Float64Array {
  const count = values.length / width;
  return new Float64Array(width * size).map((_, k) => {
    if (count === 1) return values[k % width];
    const place = ((Math.floor(k / width) + 0.5) * count) / size - 0.5;
    const cell = Math.min(Math.max(Math.floor(place), 0), count - 2);
    const at = width * cell + (k % width);
    return values[at] + (place - cell) * (values[at + width] - values[at]);
  });
}
