import { shortageNote } from "./heap.js";

const holders: Set<{ readonly label: string }> = /* @__PURE__ */ new Set();

/**
 * Notes an object that keeps memory until it is disposed of, so that running out of memory can name
 * it. Call the returned function when it is.
 *
 * @param label Such as `"createSolver on a 900×900 matrix"`.
 */
export function noteHolder(label: string): () => void {
  const holder = { label };
  holders.add(holder);
  shortageNote.describe = describeHolders;
  return () => void holders.delete(holder);
}

const MOST_LABELS = 4;

/** A sentence on the undisposed objects, or nothing if there are none. */
function describeHolders(): string {
  if (holders.size === 0) return "";
  const counts = new Map<string, number>();
  for (const { label } of holders) counts.set(label, (counts.get(label) ?? 0) + 1);
  const parts = Array.from(counts, ([label, count]) => `${count} from ${label}`);
  const list = parts.slice(0, MOST_LABELS).join(", ") + (parts.length > MOST_LABELS ? ", …" : "");
  const who = holders.size === 1 ? "1 solver was" : `${holders.size} solvers were`;
  return ` ${who} not disposed of (${list}): call dispose(), or declare each with "using".`;
}
