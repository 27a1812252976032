/** Sharing ends once it has lost this much more than it gained. */
const MOST_DEBT_MS = 6;
/** The caller then works alone for this many times the debt, */
const PENALTY = 25;
/** but no longer than this. */
const LONGEST_ALONE_MS = 1000;
/** A caller that was descheduled overrates what it would have taken alone, so gains count less. */
const GAIN_WEIGHT = 0.5;

/**
 * Whether sharing passes pays. On a busy machine it may not: a worker loses its core in the middle of
 * a chunk, or takes the caller's.
 */
export class Ledger {
  /** The time before which the caller should work alone. */
  aloneUntil = 0;
  private debt = 0;

  /** Notes a shared pass, and an estimate of what it would have taken the caller alone. */
  record(began: number, ended: number, alone: number): void {
    const lost = ended - began - alone;
    this.debt = Math.max(0, this.debt + (lost > 0 ? lost : GAIN_WEIGHT * lost));
    if (this.debt < MOST_DEBT_MS) return;
    this.aloneUntil = Math.max(
      this.aloneUntil,
      ended + Math.min(PENALTY * this.debt, LONGEST_ALONE_MS),
    );
    this.debt = MOST_DEBT_MS / 2;
  }
}
