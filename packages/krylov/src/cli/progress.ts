import { printable } from "@krylov/io/internal";
import type { Terminal } from "./terminal.js";

/** Work that ends sooner than this shows nothing. */
const DELAY_MS = 300;
const REDRAW_MS = 80;
const BAR_CELLS = 24;
const ERASE_LINE = "\r\x1b[K";

/** Takes the share done, if it is known, and a function that words the state. */
export type Report = (fraction: number | undefined, text: () => string) => void;

function bar(fraction: number): string {
  const share = Math.min(1, Math.max(0, fraction || 0));
  const filled = "█".repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, "░");
  return `${filled} ${String(Math.floor(100 * share)).padStart(3)}%  `;
}

/** Runs `work` with a progress bar on standard error, if that is a terminal, and erases it afterwards. */
export async function withProgress<T>(
  { stderr }: Terminal,
  work: (report: Report) => Promise<T>,
): Promise<T> {
  if (!stderr.isTTY || process.env.TERM === "dumb") return work(() => undefined);
  let next = performance.now() + DELAY_MS;
  let shown = false;
  try {
    return await work((fraction, text) => {
      const now = performance.now();
      if (now < next) return;
      next = now + REDRAW_MS;
      shown = true;
      const line = printable((fraction === undefined ? "" : bar(fraction)) + text());
      stderr.write(ERASE_LINE + line.slice(0, (stderr.columns || 80) - 3));
    });
  } finally {
    if (shown) stderr.write(ERASE_LINE);
  }
}

/** The `onSetup` that shows the phase of a set-up. */
export function setupReporter(report: Report): (pause: { phase: string; share: number }) => void {
  return ({ phase, share }) => report(share, () => `setting up: ${phase}`);
}

/** How far a falling norm has come from its first value to its goal, on a logarithmic scale. */
export function descent(first: number, now: number, goal: number): number | undefined {
  return goal > 0 && first > goal ? Math.log(first / now) / Math.log(first / goal) : undefined;
}
