// What follows when a search has ended, but not every value is right relative to itself.
import type { RitzPair, SpectralContext, SpectralIteration } from "@krylov/core";
import type { SearchOutcome, SpectralSession, Verdict, Work } from "@krylov/core/internal";
import type { Task } from "../shared/search/task.js";

type Iterate = (
  context: SpectralContext & Pick<Task, "isDeflated">,
) => SpectralIteration<SearchOutcome>;

/** A run finds the values within this factor of its largest well enough for them to be locked. */
const REACH = 1e4;

const sizeOf = (pairs: readonly RitzPair[]): number =>
  pairs.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);

/**
 * Repeats a search with full reorthogonalization. It computes vectors even if the caller wants none,
 * because only they tell how far rounding can move a value.
 */
export function* runCarefully(
  session: SpectralSession,
  method: string,
  iterate: Iterate,
): Work<Verdict> {
  const reason = "The last answer failed the test, so the basis is fully reorthogonalized.";
  const changes = { known: [], start: undefined, careful: true, vectors: true };
  return yield* session.attempt({ method, reason }, iterate, changes);
}

/** Locks the values that dwarf the others, and searches the rest at its own level of rounding. */
export function* deflate(
  session: SpectralSession,
  method: string,
  iterate: Iterate,
  first: Verdict,
): Work<void> {
  const { space, range, tolerance } = session.context;
  const reason = "The largest values hid the others, so they are projected out.";
  let locked = 0;
  for (let verdict = first; !session.isOver && verdict.ending?.curable;) {
    const pairs = [...verdict.pairs].sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
    const top = sizeOf(pairs.slice(locked));
    const isDominant = locked > 0 || session.problem.mass || top >= verdict.norm / REACH;
    const end = pairs.findIndex(
      ({ value, excess, right }, i) =>
        i >= locked && !(right && excess <= 1 && Math.abs(value) * REACH >= top),
    );
    if (!isDominant || end <= locked) return;
    locked = end;
    const known = pairs.slice(0, locked).map(({ value, residual, right, left }) => ({
      ...{ value, residual },
      ...{ right: right && space.from(right), left: left && range.from(left) },
    }));
    // Beyond the rank of A only rounding is left, on which no search could converge.
    const noise = pairs
      .slice(locked)
      .reduce((least, pair) => Math.min(least, pair.rounding), Infinity);
    verdict = yield* session.attempt(
      { method, reason },
      (context) => iterate({ ...context, isDeflated: true }),
      {
        ...{ known, start: undefined, careful: true, vectors: true },
        tolerance: (norm, value) =>
          Math.max(tolerance(Math.max(norm, first.norm), value), 8 * noise),
      },
    );
  }
}
