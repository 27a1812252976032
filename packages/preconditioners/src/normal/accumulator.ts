/** A sparse row under construction. It is complex throughout; a real one has zeros for `im`. */
export class Accumulator {
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly present: Uint8Array;
  private readonly touched: Int32Array;
  private readonly sizes: Float64Array;
  private count = 0;

  constructor(length: number) {
    this.re = new Float64Array(length);
    this.im = new Float64Array(length);
    this.present = new Uint8Array(length);
    this.touched = new Int32Array(length);
    this.sizes = new Float64Array(length);
  }

  add(j: number, re: number, im: number): void {
    if (!this.present[j]) {
      this.present[j] = 1;
      this.touched[this.count++] = j;
      this.re[j] = this.im[j] = 0;
    }
    this.re[j] += re;
    this.im[j] += im;
  }

  square(j: number): number {
    return this.re[j] * this.re[j] + this.im[j] * this.im[j];
  }

  /**
   * The places of the `most` largest nonzeros, in rising order; the lower index wins a tie. Their
   * values stay readable until the next `add`, which starts a new row.
   */
  takeLargest(most: number): number[] {
    const { count, touched, present, sizes } = this;
    this.count = 0;
    for (let t = 0; t < count; t++) {
      present[touched[t]] = 0;
      sizes[t] = this.square(touched[t]);
    }
    if (most === 0) return [];
    const least = count > most ? sizes.subarray(0, count).sort()[count - most] : 0;
    const [kept, ties]: number[][] = [[], []];
    for (let t = 0; t < count; t++) {
      const size = this.square(touched[t]);
      if (size > least) kept.push(touched[t]);
      else if (size === least && size > 0) ties.push(touched[t]);
    }
    const rising = (a: number, b: number): number => a - b;
    return kept.concat(ties.sort(rising).slice(0, most - kept.length)).sort(rising);
  }
}
