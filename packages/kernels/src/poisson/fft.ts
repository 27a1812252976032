// Plain Fourier transforms of interleaved complex sequences whose length is a power of two.

/** exp(−2πi·j/length) for j < length. */
export function rootsOfUnity(length: number): Float64Array {
  const angle = (k: number): number => (-2 * Math.PI * (k >> 1)) / length;
  return new Float64Array(2 * length).map((_, k) => (k % 2 ? Math.sin : Math.cos)(angle(k)));
}

/** The spectrum in bit-reversed order, in place. */
export function toSpectrum(z: Float64Array, roots: Float64Array): void {
  for (let half = z.length / 2, step = 2; half >= 2; half /= 2, step *= 2) {
    for (let block = 0; block < z.length; block += 2 * half) {
      for (let a = block, turn = 0; a < block + half; a += 2, turn += step) {
        const re = z[a] - z[a + half];
        const im = z[a + 1] - z[a + half + 1];
        z[a] += z[a + half];
        z[a + 1] += z[a + half + 1];
        z[a + half] = re * roots[turn] - im * roots[turn + 1];
        z[a + half + 1] = re * roots[turn + 1] + im * roots[turn];
      }
    }
  }
}

/** The inverse of {@link toSpectrum}, times the length. */
export function fromSpectrum(z: Float64Array, roots: Float64Array): void {
  for (let half = 2, step = z.length / 2; half < z.length; half *= 2, step /= 2) {
    for (let block = 0; block < z.length; block += 2 * half) {
      for (let a = block, turn = 0; a < block + half; a += 2, turn += step) {
        const re = z[a + half] * roots[turn] + z[a + half + 1] * roots[turn + 1];
        const im = z[a + half + 1] * roots[turn] - z[a + half] * roots[turn + 1];
        z[a + half] = z[a] - re;
        z[a + half + 1] = z[a + 1] - im;
        z[a] += re;
        z[a + 1] += im;
      }
    }
  }
}
