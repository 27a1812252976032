import { parseMatrixFileAsync, registry } from "krylov";
import type { LinearOperator, MatrixFile, Problem } from "krylov";
import type { Facts, Source } from "../protocol.js";
import { survey } from "./survey.js";
import { widthOf } from "./width.js";

export interface System {
  readonly A: LinearOperator;
  readonly b: Float64Array;
  readonly facts: Facts;
}

let newest: { id: number; system: System } | undefined;

const MOST_NAMES = 8;

function shortened(names: readonly string[] | undefined): readonly string[] | undefined {
  return names && names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES), "…"] : names;
}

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
  const {
    A,
    b,
    title,
    notes,
    columnNames,
    rowLabels,
  }: Problem & Partial<Omit<MatrixFile, "A" | "b">> =
    "file" in source
      ? await parseMatrixFileAsync(source.file, source.options)
      : registry.get("problem", source.problem).create(source.options);
  const names = { columnNames: shortened(columnNames), rowLabels: shortened(rowLabels) };
  const facts = { ...survey(A), ownRightHandSide: b !== undefined, title, notes, ...names };
  newest = { id: source.id, system: { A, b: b ?? timesOnes(A), facts } };
  return newest.system;
}
