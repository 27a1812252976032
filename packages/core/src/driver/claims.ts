// Asynchronous calls ask for memory before they take it. One that would not fit beside the others
// waits, so that it has the same room, and so the same plan and answer, as it would have alone.
import { memoryUsage } from "@krylov/kernels";
import { memoryLimit } from "@krylov/kernels/runtime";

/** Room that a call has asked for. */
export interface Claim {
  /** Resolves when there is room, or when the call is aborted. */
  readonly granted: Promise<void>;
  release(): void;
}

interface Ticket {
  readonly bytes: number;
  wake(): void;
}

/** No claim counts for more than this share of the room, so that small calls go on beside it. */
const LARGEST = 15 / 16;
/** A claim below this share of the room may pass those that wait. */
const SMALL = 1 / 64;

const waiting: Set<Ticket> = /* @__PURE__ */ new Set();
const running: Map<Ticket, number> = /* @__PURE__ */ new Map();
/** What solvers and other holders had taken when no claim was running. */
let taken = 0;

function grant(): void {
  if (running.size === 0) taken = memoryUsage().inUse;
  let claimed = 0;
  for (const bytes of running.values()) claimed += bytes;
  // More in use than was claimed means that solvers were created since.
  const room = memoryLimit() - Math.max(taken, memoryUsage().inUse - claimed);
  let isFirst = true;
  for (const ticket of waiting) {
    const bytes = Math.max(0, Math.min(ticket.bytes, LARGEST * room));
    const fits = claimed + bytes <= room && (isFirst || bytes <= SMALL * room);
    if (fits || running.size === 0) {
      waiting.delete(ticket);
      running.set(ticket, bytes);
      claimed += bytes;
      ticket.wake();
    } else isFirst = false;
  }
}

export function claimMemory(bytes: number, signal?: AbortSignal): Claim {
  let wake!: () => void;
  const granted = new Promise<void>((resolve) => (wake = () => resolve()));
  const ticket = { bytes, wake };
  waiting.add(ticket);
  grant();
  if (signal?.aborted) wake();
  signal?.addEventListener("abort", wake);
  return {
    granted,
    release() {
      signal?.removeEventListener("abort", wake);
      waiting.delete(ticket);
      running.delete(ticket);
      grant();
    },
  };
}
