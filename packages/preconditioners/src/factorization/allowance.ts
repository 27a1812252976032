/** Beyond this, raising the drop tolerance would leave little but the diagonal. */
const COARSEST = 0.1;

/** Shares a limit on the entries of the factors among the rows still to come. */
export class Allowance {
  /** The drop tolerance. It rises while rows are too long, which also bounds the time they take. */
  tolerance: number;
  private readonly finest: number;
  private readonly limit: number;
  private readonly rows: number;

  constructor(dropTolerance: number, limit: number, rows: number) {
    this.rows = rows;
    this.tolerance = this.finest = dropTolerance;
    this.limit = Math.max(0, limit);
  }

  /** How many of its `wanted` entries a row may keep. */
  grant(wanted: number, used: number, rowsLeft: number): number {
    const left = this.limit - used;
    // What earlier rows have saved goes to the later ones, where the fill of a good ordering is.
    const saved = this.limit * (1 - (rowsLeft - 1) / this.rows) - used;
    const share = Math.floor(Math.min(left, Math.max(saved, (2 * left) / rowsLeft)));
    this.tolerance =
      wanted > share
        ? Math.max(this.finest, Math.min(COARSEST, Math.max(2 * this.tolerance, 1e-6)))
        : Math.max(this.finest, 0.9 * this.tolerance);
    return Math.min(wanted, share);
  }
}
