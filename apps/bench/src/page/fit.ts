// Which entries suit a matrix, by their metadata alone.
import type { Facts, Listing } from "../protocol.js";

/** A method, or `"auto"` if absent, and perhaps a preconditioner. */
export interface Pairing {
  readonly method?: Listing;
  readonly preconditioner?: Listing;
}

/** Why the library would refuse an entry for this matrix, if it would. */
export function objection(entry: Listing, facts: Facts): string | undefined {
  const { kind, approximates, requires, supports } = entry;
  const square = kind === "solver" || approximates === "A";
  if (square && facts.rows !== facts.cols) return "needs a square matrix";
  if (requires.symmetric && !facts.symmetric) return "needs symmetry";
  if (requires.entries && !facts.entries) return "needs entries";
  if (requires.adjoint && !facts.adjoint) return "needs the adjoint";
  return facts.complex && !supports.complex ? "real only" : undefined;
}

/** Whether a preconditioner stands for the matrix that a kind of method iterates on. */
export function serves({ approximates }: Listing, kind: string): boolean {
  return (approximates === "A") === (kind === "solver");
}

/** The recommended entries that should work as they are, the most specialized first. */
function candidates(entries: readonly Listing[], facts: Facts): Listing[] {
  const specialization = ({ requires }: Listing): number => Number(requires.symmetric ?? false);
  return entries
    .filter((entry) => entry.tier === "recommended" && !objection(entry, facts))
    .filter(({ requires }) => !requires.structure && (facts.positive || !requires.definite))
    .sort((a, b) => specialization(b) - specialization(a));
}

/** A first line-up: the automatic choice, two methods, and the first with two preconditioners. */
export function suggest(entries: readonly Listing[], kind: string, facts: Facts): Pairing[] {
  const suited = candidates(entries, facts);
  const methods = suited.filter((entry) => entry.kind === kind).slice(0, 2);
  const [method] = methods;
  // A symmetric method needs a definite preconditioner, which an indefinite matrix does not give.
  const preconditioned =
    method?.supports.preconditioner && (facts.positive || !method.requires.symmetric);
  const approximated = kind === "solver" ? "A" : "AᴴA";
  const preconditioners = suited.filter((entry) => entry.approximates === approximated);
  return [
    {},
    ...methods.map((method) => ({ method })),
    ...preconditioners
      .slice(0, preconditioned ? 2 : 0)
      .map((preconditioner) => ({ method, preconditioner })),
  ];
}
