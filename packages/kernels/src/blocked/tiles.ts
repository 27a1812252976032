// The twin of assembly/lib/tiles.ts.

/** C is overwritten, not added to. */
export const FRESH = 1;
/** Each column of a triangle starts where the last one ends. */
export const PACKED = 2;
/** C has room for whole tiles, and what lies outside it is of no value. */
export const ROOMY = 4;

type Reals = Float64Array | Float32Array;

/**
 * C ← C + A·Bᵀ in the columns `from`…`to`, of which column j has the rows slope·j…`rows`.
 * A and B are packed in slivers of `depth` columns: those of B have 4 rows, those of A 32 bytes.
 * Entry (i, j) of C is at `start` + i + j·stride, less slope·j(j + 1)/2 if C is packed.
 */
export function multiplyPanels(
  from: number,
  to: number,
  rows: number,
  depth: number,
  a: Reals,
  b: Reals,
  c: Reals,
  start: number,
  stride: number,
  slope: number,
  form: number,
): void {
  const height = 32 / a.BYTES_PER_ELEMENT;
  for (let j = from; j < to; j++) {
    const column = start + j * stride - (form & PACKED ? (slope * j * (j + 1)) / 2 : 0);
    const top = slope * j;
    const put = (i: number, sum: number): void => {
      if (i >= top && i < rows) c[column + i] = form & FRESH ? sum : c[column + i] + sum;
    };
    for (let i = top & -4; i < rows; i += 4) {
      let p = (i & -height) * depth + (i % height);
      let q = (j & -4) * depth + (j & 3);
      let [s0, s1, s2, s3] = [0, 0, 0, 0];
      for (let k = 0; k < depth; k++, p += height, q += 4) {
        const x = b[q];
        s0 += a[p] * x;
        s1 += a[p + 1] * x;
        s2 += a[p + 2] * x;
        s3 += a[p + 3] * x;
      }
      put(i, s0);
      put(i + 1, s1);
      put(i + 2, s2);
      put(i + 3, s3);
    }
  }
}
