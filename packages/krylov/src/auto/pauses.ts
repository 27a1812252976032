import type { Pause, Work } from "@krylov/core";
import type { SystemData } from "@krylov/core/internal";

/** Thrown into a set-up at one of its pauses, when the caller's signal is aborted. */
export class Aborted extends Error {}

/** Reports the pauses of some work to the caller, and throws {@link Aborted} into it when told to stop. */
export function* watchPauses<Result>(
  work: Work<Result>,
  onSetup: ((progress: Pause) => void) | undefined,
  signal: AbortSignal | undefined,
): Work<Result> {
  try {
    for (let next = work.next(); ;) {
      if (next.done) return next.value;
      const pause = "phase" in next.value ? next.value : undefined;
      if (pause) onSetup?.({ phase: pause.phase, share: pause.share });
      const reply = yield next.value;
      next = pause && signal?.aborted ? work.throw(new Aborted()) : work.next(reply);
    }
  } finally {
    work.return(undefined as never);
  }
}

/** From this many entries on, a pass over A takes long enough for a pause after it. */
const LONG_PASS = 200_000;

/** A pause between two passes over a large matrix. */
export function* pauseIfLarge(
  { entries }: SystemData,
  phase: string,
  share: number,
): Generator<Pause, void, unknown> {
  if (entries && entries.values.length >= LONG_PASS) yield { phase, share };
}
