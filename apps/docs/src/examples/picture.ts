/** The brightness of a house under the sun, at a point of the unit square with y downwards. */
function scene(x: number, y: number): number {
  const inBox = (left: number, top: number, right: number, bottom: number): boolean =>
    x > left && x < right && y > top && y < bottom;
  if (inBox(0.19, 0.55, 0.31, 0.67))
    return Math.min(Math.abs(x - 0.25), Math.abs(y - 0.61)) < 0.01 ? 0.9 : 0.1;
  if (inBox(0.37, 0.6, 0.46, 0.82)) return 0.2;
  if (inBox(0.13, 0.48, 0.52, 0.82)) return 0.9;
  if (y <= 0.48 && y > 0.26 + Math.abs(x - 0.325) * 0.9) return 0.12;
  if (inBox(0.56, 0.68, 0.97, 0.82) && (x * 16) % 1 < 0.5) return 0.95;
  if (y > 0.62 + 0.06 * Math.sin(7 * x)) return 0.25;

  const distance = Math.hypot(x - 0.75, y - 0.24);
  const onRay = Math.sin(10 * Math.atan2(y - 0.24, x - 0.75)) > 0.2;
  if (distance < 0.09 || (distance > 0.11 && distance < 0.2 && onRay)) return 1;
  return 0.4 + 0.35 * y;
}

/** An n×n picture, row by row. Each pixel is the mean of four samples, which softens the edges. */
export function picture(n: number): Float64Array {
  return new Float64Array(n * n).map((_, pixel) => {
    const [column, row] = [pixel % n, Math.floor(pixel / n)];
    const samples = [0.25, 0.75].flatMap((dx) =>
      [0.25, 0.75].map((dy) => scene((column + dx) / n, (row + dy) / n)),
    );
    return samples.reduce((sum, value) => sum + value) / 4;
  });
}

/** ‖x − exact‖ / ‖exact‖, as a percentage. */
export function relativeError(x: Float64Array, exact: Float64Array): string {
  const squares = (v: Float64Array): number => v.reduce((sum, value) => sum + value * value, 0);
  const error = squares(x.map((value, i) => value - exact[i]));
  return `${(100 * Math.sqrt(error / squares(exact))).toFixed(1)}%`;
}
