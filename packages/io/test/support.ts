import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { KrylovError } from "@krylov/core";
import { afterAll, expect } from "vitest";

/** A folder that is removed after the file's tests, as a function from names to paths. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "krylov-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name = "") => join(folder, name);
}

/** The `KrylovError` that a call throws. */
export function faultOf(call) {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(KrylovError);
    return error;
  }
  throw new Error("Nothing was thrown.");
}

export const market = (kind, ...lines) =>
  [`%%MatrixMarket matrix ${kind}`, ...lines, ""].join("\n");
