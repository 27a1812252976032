import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/**
 * Frees what earlier tests abandoned. Its finalizers would otherwise run at any `await`, and lower
 * the memory in use while a test is comparing it.
 */
export async function collectGarbage() {
  setFlagsFromString("--expose-gc");
  const gc = runInNewContext("gc");
  // A finalizer can let go of something that has a finalizer of its own.
  for (let round = 0; round < 3; round++) {
    gc();
    await setTimeout(10);
  }
}
