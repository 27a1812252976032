// Asynchronous calls that run side by side share one memory.
import { memoryUsage } from "@krylov/core";
import type { LinearOperator, Work } from "@krylov/core";
import { csrOperator, memoryLimit, RowArray, waitForMemory, widthOf } from "@krylov/core/internal";
import type { Use } from "@krylov/core/internal";
import { openPlans } from "./auto/index.js";
import type { PlanSession } from "./auto/session.js";
import type { Request } from "./request.js";

/** A call that needs less than this share of the memory does not queue for it. */
const SLIGHT = 0.002;
/** Beyond this share of the memory, a call that may have to wait keeps its copy of A elsewhere. */
const CROWDED = 0.1;
/** Generous bounds on what a solve holds: copies of A, vectors, and a factorization in sizes of A. */
const COPIES = 5;
const VECTORS = 50;
const FILL = 100;

/** Copies A at once, since the caller may edit it, and opens its session when there is room for the solve. */
export function* openInTurn(request: Request, A: LinearOperator, use: Use): Work<PlanSession> {
  if (A.distribution) return openPlans(request, A, use);
  const entries = A.attach || A instanceof RowArray ? undefined : A.toCsr?.();
  const size = entries ? entries.values.byteLength + entries.columnIndices.byteLength : 0;
  const budget =
    request.method && !request.factory
      ? 0
      : ((request.settings.memoryBudget as number | undefined) ?? Infinity);
  const bytes =
    COPIES * size +
    VECTORS * 8 * widthOf(A.field) * Math.max(A.rows, A.cols) +
    Math.min(FILL * size, budget);
  if (bytes < SLIGHT * memoryLimit())
    return openPlans(request, entries ? csrOperator(entries) : A, use);
  if (entries && memoryUsage().inUse + size > CROWDED * memoryLimit()) {
    const { rows, cols, field, rowPointers, columnIndices, values } = entries;
    const copy = {
      rows,
      cols,
      field,
      rowPointers: rowPointers.slice(),
      columnIndices: columnIndices.slice(),
      values: values.slice(),
    };
    yield* waitForMemory(bytes);
    return openPlans(request, csrOperator(copy), use);
  }
  const session = openPlans(request, entries ? csrOperator(entries) : A, use);
  let isGranted = false;
  try {
    yield* waitForMemory(bytes);
    isGranted = true;
  } finally {
    if (!isGranted) session.dispose();
  }
  return session;
}

/** A copy of a vector. Anything else is left for the driver to refuse. */
export function copyOf<Value>(b: Value): Value {
  return Array.isArray(b) || ArrayBuffer.isView(b)
    ? (((b as unknown as number[]).slice?.() as Value) ?? b)
    : b;
}
