/** Follows the residual norms of one plan, and tells when it is too slow to be worth finishing. */
export class Watch {
  /** The least norm up to each step. */
  private readonly least: number[] = [];
  private readonly patience: number;
  private readonly target: () => number;

  constructor(patience: number, target: () => number) {
    this.patience = patience;
    this.target = target;
  }

  /** Notes a step. The rate is that of the later half of the run, after the easy components. */
  isTooSlow(residualNorm: number): boolean {
    const { least, patience } = this;
    const steps = least.push(Math.min(residualNorm, least.at(-1) ?? Infinity));
    if (steps < patience) return false;
    const rate = Math.log(this.recentGain()) / (steps / 2);
    return Math.log(least[steps - 1] / this.target()) > patience * rate;
  }

  /** The factor by which the later half of the run lowered the norm. */
  recentGain(): number {
    const { least } = this;
    return least[least.length >> 1] / least[least.length - 1] || 1;
  }
}
