import { parseMatrixFileAsync, registry } from "krylov";
import type { LinearOperator, Problem } from "krylov";
import type { Facts, Source } from "../protocol.js";
import { survey } from "./survey.js";
import { widthOf } from "./width.js";

export interface System {
  readonly A: LinearOperator;
  readonly b: Float64Array;
  readonly facts: Facts;
}

let newest: { id: number; system: System } | undefined;

function timesOnes(A: LinearOperator): Float64Array {
  const width = widthOf(A.field);
  const ones = Float64Array.from({ length: width * A.cols }, (_, i) => (i % width === 0 ? 1 : 0));
  const b = new Float64Array(width * A.rows);
  A.apply(ones, b);
  return b;
}

/** Generates or reads a system. Without a right-hand side of its own, it gets A·ones. */
export async function load(source: Source): Promise<System> {
  if (newest?.id === source.id) return newest.system;
  // The last matrix makes room for this one.
  newest = undefined;
  const { A, b, title }: Problem & { title?: string } =
    "file" in source
      ? await parseMatrixFileAsync(source.file)
      : registry.get("problem", source.problem).create(source.options);
  const facts = { ...survey(A), ownRightHandSide: b !== undefined, title };
  newest = { id: source.id, system: { A, b: b ?? timesOnes(A), facts } };
  return newest.system;
}
