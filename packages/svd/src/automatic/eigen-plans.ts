// The plans of eigsh that need a set-up: shift-invert, and LOBPCG with a preconditioner.
import { KrylovError } from "@krylov/core";
import type { OperatorLike } from "@krylov/core";
import { csrOperator, setUpPreconditioner } from "@krylov/core/internal";
import type { SearchOutcome, SpectralSession, Supervisor, Work } from "@krylov/core/internal";
import { amg } from "@krylov/preconditioners";
import { iterateLobpcg } from "../lobpcg.js";
import { ends } from "../shared/search/selection.js";
import { ShiftInvert } from "../shift-invert/eigenvalues.js";
import type { Setting } from "../shift-invert/eigenvalues.js";
import type { Pencil, Sign } from "../shift-invert/pencil.js";
import { inverseAt, inverseBelow } from "../shift-invert/shifts.js";

/** One search for each end that is wanted, or one at the caller's shift. */
function* openSearches(setting: Setting, careful: boolean): Work<ShiftInvert[] | undefined> {
  const { session, pencil, analysis } = setting;
  const { shift, which, count } = session.standard;
  const counts = shift === undefined ? ends(which, count) : [count, 0];
  const searches: ShiftInvert[] = [];
  for (const [end, share] of counts.entries()) {
    if (share === 0) continue;
    const inverse = yield* shift === undefined
      ? inverseBelow(pencil, analysis, end === 0 ? 1 : -1)
      : inverseAt(pencil, analysis, shift);
    if (!inverse) return undefined;
    const afresh = careful || share < count ? { known: [], start: undefined } : {};
    searches.push(
      new ShiftInvert(setting, { ...session.context, ...afresh, count: share, careful }, inverse),
    );
  }
  return searches;
}

function merge([first, second]: readonly SearchOutcome[]): SearchOutcome {
  if (!second) return first;
  const margin = Math.max(first.margin ?? Infinity, second.margin ?? Infinity);
  const pairs = [...first.pairs, ...second.pairs];
  return {
    ...first,
    pairs,
    ending: first.ending ?? second.ending,
    margin: margin < Infinity ? margin : undefined,
  };
}

/** Shift-invert, and once more with care if its answer fails the test. */
export function* runShiftInvert(setting: Setting, cause: string): Work<void> {
  const { session } = setting;
  const preconditioner = session.standard.shift === undefined ? "cholesky" : "ldl";
  for (const careful of [false, true]) {
    const reason = careful ? "The last answer failed the test, so each solve is refined." : cause;
    const plan = { method: "shiftInvert", preconditioner, reason };
    const searches = yield* openSearches(setting, careful);
    if (!searches) {
      session.notes.push(
        "No shift gave usable factors. If K is indefinite on unknowns without mass, state a shift.",
      );
      return session.list(plan, "breakdown");
    }
    const outcomes: SearchOutcome[] = [];
    for (const search of searches) outcomes.push(yield* search.run());

    const outcome = merge(outcomes);
    let verdict = session.problem.mass?.isSingular ? undefined : session.check(outcome, true);
    if (!verdict || verdict.ending?.curable) {
      searches.forEach((search, i) => search.polish(outcomes[i]));
      verdict = session.check(outcome, true);
    }
    session.record(plan, verdict);
    for (const { inverse } of searches) inverse.factors.release();
    if (!verdict.ending) {
      const [{ inverse }] = searches;
      const isProved = searches.every((search) => search.isProved);
      Object.assign(session.context.details, {
        shift: session.toCaller(inverse.sign * inverse.shift),
        provedComplete: isProved,
      });
      if (isProved)
        session.notes.push("The inertia of a factorization proves that no value was missed.");
    }
    if (!verdict.ending?.curable) return;
  }
}

/** LOBPCG, and once more with care if its answer fails the test. */
export function* runLobpcg(
  session: SpectralSession,
  preconditioner: OperatorLike,
  reason: string,
  evidence: Pick<SearchOutcome, "limit">,
  supervisor?: Supervisor,
): Work<void> {
  const { name, info } = preconditioner as { name?: string; info?: object };
  const plan = { method: "lobpcg", preconditioner: (info && name) || "custom", reason };
  for (const careful of [false, true]) {
    const outcome = yield* session.follow(
      iterateLobpcg({ ...session.context, careful }, { preconditioner }),
      supervisor,
    );
    if (!session.record(plan, session.check({ ...outcome, ...evidence }, true)).ending?.curable)
      return;
  }
}

/** Multigrid for sign·K, shifted to just below its spectrum. There is none if that is indefinite. */
export function* multigridFor(pencil: Pencil, sign: Sign): Work<OperatorLike | undefined> {
  const shift = Math.max(pencil.lowerEnd(sign).limit, 0) - 2 ** -26 * pencil.scale;
  try {
    return yield* setUpPreconditioner(amg, csrOperator(pencil.shifted(sign, shift)));
  } catch (error) {
    if (error instanceof KrylovError) return undefined;
    throw error;
  }
}
