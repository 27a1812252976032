import { KrylovError } from "@krylov/core";
import type { KrylovErrorCode } from "@krylov/core";

/** One check of an entry. It throws if the entry fails, so any test runner can run it. */
export interface ConformanceCase {
  readonly name: string;
  run(): void;
}

export function ensure(condition: boolean | undefined, complaint: string): asserts condition {
  if (!condition) throw new Error(complaint);
}

/** The task must throw a `KrylovError` with this code. */
export function ensureRefusal(code: KrylovErrorCode, task: () => unknown): KrylovError {
  try {
    task();
  } catch (error) {
    if (error instanceof KrylovError && error.code === code) return error;
    throw new Error(`Expected the error "${code}", but got: ${error}`, { cause: error });
  }
  throw new Error(`Expected the error "${code}", but nothing was thrown.`);
}

/** The task's result, or nothing if it declined its input with a `KrylovError`. */
export function unlessRefused<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof KrylovError) return undefined;
    throw error;
  }
}
