// The steps of small-fronts.ts for one large front, in parts that threads share and that may pause.
import type { Split } from "../runtime/family.js";
import type { FrontalKernels } from "./family.js";
import { BATCH } from "./pivot.js";
import type { Elimination } from "./state.js";
import { pivotsPerPass } from "./update.js";

/** Each part yields its cost in multiply-adds, which is at most about this. */
export const PART_WORK = 8e7;
/** What assembling an entry costs, in multiply-adds. */
const ASSEMBLY_WORK = 40;
/** Less work than this is not worth a chunk of its own. */
const CHUNK_WORK = 1e5;

type Parts<Result = void> = Generator<number, Result, undefined>;

function cut(length: number, work: number, finest: number): Split {
  const chunks = Math.max(1, Math.min(16, Math.floor(work / CHUNK_WORK)));
  return { length, grain: Math.max(finest, 8 * Math.ceil(length / chunks / 8)) };
}

/** Runs over the first columns of a triangle, each entry of which costs `weight`. */
function* overColumns(
  order: number,
  columns: number,
  weight: number,
  run: (split: Split, offset: number) => void,
): Parts {
  for (let j = 0; j < columns;) {
    const count = Math.min(columns - j, 32 * Math.ceil(PART_WORK / 32 / ((order - j) * weight)));
    const work = count * (order - j - count / 2) * weight;
    run(cut(count, work, 16), j);
    j += count;
    yield work;
  }
}

/** Factors the front that has been opened. Returns false if it must be semidefinite and is not. */
export function* factorLargeFront(kernels: FrontalKernels, f: Elimination): Parts<boolean> {
  const { m, p, width, sides } = f;

  const assemble = (top: number, end: number): Parts =>
    overColumns(m - top, end - top, ASSEMBLY_WORK * width * sides, (split, j) =>
      kernels.assemble(split, 0, f, top + j),
    );

  function* update(from: number, top: number, end: number): Parts {
    const step = pivotsPerPass(f.k - from, width);
    for (let side = 0; side < sides; side++) {
      for (let first = from; first < f.k; first += step) {
        const range = [side, first, Math.min(first + step, f.k), top] as const;
        kernels.packRows(cut(m - top, 16 * (m - top) * step * width, 8), 0, f, ...range);
        yield* overColumns(m - top, end - top, width * width * step, (split, j) =>
          kernels.updateColumns(split, 0, f, j, ...range),
        );
      }
    }
  }

  yield* assemble(0, p);
  while (kernels.hasCandidates(f)) {
    const first = f.k;
    if (!kernels.pivotBatch(f)) return false;
    yield 2 * BATCH * BATCH * (m - first) * width * width * sides;
    if (first < f.k && f.k < p) yield* update(first, f.k, p);
  }
  if (p < m) {
    if (f.k === 0) kernels.clearBlock(f);
    else yield* update(0, p, m);
    yield* assemble(p, m);
  }
  kernels.closeFront(f);
  return true;
}
