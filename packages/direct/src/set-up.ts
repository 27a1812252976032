import { Arena, entriesOf, withArena } from "@krylov/core";
import type { CsrData, LinearOperator, PreconditionerSetup } from "@krylov/core";
import { checkVector, inspect } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { analyse } from "./analyse.js";
import type { Analysis, FactorKind } from "./analyse.js";
import { factor } from "./factors.js";
import { Kept, parkOlder } from "./kept.js";
import type { Staged } from "./kept.js";
import type { DirectInfo } from "./numeric.js";
import { refinedSolution } from "./refine.js";

/** What all products of one factorization share, so that a refresh reaches them too. */
interface Owner {
  kept?: Kept;
}

function isSame(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** Copies and factors A. The analysis of the earlier factors serves if the pattern is theirs. */
function* stage(given: CsrData, kind: FactorKind, earlier?: Kept): Work<Staged> {
  let analysis: Analysis | undefined;
  if (earlier) {
    const { A, F } = earlier.use();
    const isKnown =
      isSame(A.rowPointers, given.rowPointers) && isSame(A.columnIndices, given.columnIndices);
    if (isKnown) analysis = F.factored.analysis;
  }
  parkOlder(earlier);
  const arena = new Arena();
  let staged: Staged | undefined;
  try {
    const A = {
      rows: given.rows,
      cols: given.cols,
      field: given.field,
      rowPointers: arena.copy(given.rowPointers),
      columnIndices: arena.copy(given.columnIndices),
      values: arena.copy(given.values),
    };
    const inspection = inspect(arena, A);
    analysis ??= yield* analyse(inspection, kind);
    return (staged = {
      arena,
      A,
      F: yield* factor(arena, inspection, analysis, { findRank: true }),
    });
  } finally {
    if (!staged) arena.dispose();
  }
}

/** The set-up that `cholesky`, `ldl` and `lu` share. A refresh that fails leaves the old factors. */
export function* setUp(
  input: LinearOperator,
  kind: FactorKind,
  owner: Owner = {},
): Work<PreconditionerSetup<DirectInfo>> {
  const staged = yield* stage(entriesOf(input, kind), kind, owner.kept);
  const { info, hermitian, rows, field } = staged.F;
  owner.kept?.free();
  owner.kept = new Kept(owner, staged);
  return operationsOf(owner as Required<Owner>, kind, { info, hermitian, rows, field });
}

/** Apart from `setUp`, so that these functions keep nothing of it alive. */
function operationsOf(
  owner: Required<Owner>,
  kind: FactorKind,
  { info, hermitian, rows, field }: Pick<Staged["F"], "info" | "hermitian" | "rows" | "field">,
): PreconditionerSetup<DirectInfo> {
  return {
    info,
    hermitian,
    attach(arena, adjoint) {
      if (owner.kept.isSmall) return owner.kept.factorsIn(arena).attach(arena, adjoint);
      return { apply: (x, y) => owner.kept.use().F.attach(arena, adjoint).apply(x, y) };
    },
    refresh: (next) => setUp(next, kind, owner),
    solve(b) {
      checkVector(b, "b", rows, field);
      const { arena: home, A, F } = owner.kept.use();
      return withArena((arena) => {
        const staged = arena.allocate<Float64Array>(Float64Array, b.length);
        staged.set(b);
        return refinedSolution(arena, A, F, staged).slice();
      }, home.backend);
    },
  };
}
