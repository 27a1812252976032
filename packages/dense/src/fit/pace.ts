import type { Work } from "@krylov/core/internal";

/** The multiply-adds of a blocked product between two pauses. */
export const SLICE = 1.5e8;

/** Counts the multiply-adds of one phase of a set-up, and pauses after each slice of them. */
export class Pace {
  private spent = 0;
  private due = SLICE;
  private readonly phase: string;
  private readonly expected: number;

  constructor(phase: string, expected: number) {
    this.phase = phase;
    this.expected = expected;
  }

  *spend(work: number): Work<void> {
    this.spent += work;
    if (this.spent < this.due) return;
    this.due = this.spent + SLICE;
    yield { phase: this.phase, share: Math.min(this.spent / this.expected, 1) };
  }
}
