import { larger } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";

/**
 * r ← b − A·x. Returns the largest |r|/(|A|·|x| + |b|), the share by which each entry of A and b must
 * change for x to be exact (Oettli and Prager, 1964). No change of units alters it.
 */
export function backwardError(
  n: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  x: Doubles,
  b: Doubles,
  r: Doubles,
): number {
  let worst = 0.0;
  for (let i = 0; i < n; i++) {
    let re = b[width * i];
    let im = width === 2 ? b[2 * i + 1] : 0.0;
    let size = Math.abs(re) + Math.abs(im);
    const end = pointers[i + 1];
    if (width === 1) {
      for (let k = pointers[i]; k < end; k++) {
        const term = values[k] * x[columns[k]];
        re -= term;
        size += Math.abs(term);
      }
    } else {
      for (let k = pointers[i]; k < end; k++) {
        const j = 2 * columns[k];
        const termRe = values[2 * k] * x[j] - values[2 * k + 1] * x[j + 1];
        const termIm = values[2 * k] * x[j + 1] + values[2 * k + 1] * x[j];
        re -= termRe;
        im -= termIm;
        size += Math.abs(termRe) + Math.abs(termIm);
      }
      r[2 * i + 1] = im;
    }
    r[width * i] = re;
    if (!(size < Infinity)) return Infinity;
    worst = larger((Math.abs(re) + Math.abs(im)) / size, worst);
  }
  return worst;
}
