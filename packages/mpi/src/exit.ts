import { writeSync } from "node:fs";
import { inspect } from "node:util";
import { sleep } from "./transport.js";
import type { Transport } from "./transport.js";

/** Ends the whole job. MPI_Abort hides the cause, so that is printed first and given time to arrive. */
export function abort(transport: Transport, cause: string): void {
  writeSync(2, `Rank ${transport.rank}: ${cause}\n`);
  sleep(100);
  transport.abort(1);
}

/**
 * Makes the end of one process safe for the others. MPI_Finalize alone would hang if they still wait
 * for it. Whoever waits for a rank has also sent it a message, so an ending rank watches for those.
 */
export function guardExit(transport: Transport): void {
  let uncaught: { error: unknown } | undefined;
  process.on("uncaughtExceptionMonitor", (error) => (uncaught = { error }));
  process.on("exit", (code) => {
    if (uncaught && code !== 0) return abort(transport, inspect(uncaught.error));
    for (const allHaveEnded = transport.leave(); !allHaveEnded(); sleep(1)) {
      const caller = transport.caller();
      if (caller === undefined) continue;
      return abort(transport, `ended with code ${code} while rank ${caller} was waiting for it.`);
    }
    transport.finalize();
  });
}
