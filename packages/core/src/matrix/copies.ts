// `structuredClone`, `postMessage` and JSON keep the fields of a matrix and lose its methods.
import { checkVector } from "../operator/checks.js";
import type { CsrData, Field } from "../operator/types.js";
import {
  canonicalize,
  checkShape,
  checkTriplets,
  compressedCopy,
  groupByRow,
  nonzerosOf,
  transposeEntries,
} from "./compress.js";

/** The fields of a matrix in any built-in format, as `structuredClone` or JSON leaves them. */
export interface MatrixData {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly values: ArrayLike<number>;
  readonly rowPointers?: ArrayLike<number>;
  readonly columnPointers?: ArrayLike<number>;
  readonly rowIndices?: ArrayLike<number>;
  readonly columnIndices?: ArrayLike<number>;
}

/**
 * Whether `value` is a `DenseMatrix` or a copy of one. A copy has exactly these four fields; flat
 * numbers in any other object could be in either order.
 */
export function isDenseData(value: unknown): value is MatrixData {
  return (
    Object(value).field !== undefined &&
    Object.keys(value as object)
      .sort()
      .join() === "cols,field,rows,values"
  );
}

/** The checked entries of a matrix that has lost its methods, or undefined for any other value. */
export function entriesOfCopy(value: unknown): CsrData | undefined {
  const data = Object(value) as MatrixData;
  const { rows, cols, field = "real", values } = data;
  const { rowPointers, columnPointers, rowIndices, columnIndices } = data;
  if (rowIndices && columnIndices) {
    const names = ["rowIndices", "columnIndices", "values"];
    checkTriplets({ rows, cols, field }, [rowIndices, columnIndices, values], names);
    return canonicalize(groupByRow(rows, cols, field, rowIndices, columnIndices, values));
  }
  if (rowPointers && columnIndices) {
    checkShape(rows, cols, field);
    const given = { rows, cols, field, rowPointers, columnIndices, values };
    return compressedCopy(given, "rowPointers", "columnIndices");
  }
  if (columnPointers && rowIndices) {
    checkShape(rows, cols, field);
    const turned = {
      rows: cols,
      cols: rows,
      rowPointers: columnPointers,
      columnIndices: rowIndices,
    };
    return transposeEntries(
      compressedCopy({ ...turned, field, values }, "columnPointers", "rowIndices"),
    );
  }
  if (!isDenseData(value)) return undefined;
  checkShape(rows, cols, field);
  checkVector(values, "values", rows * cols, field);
  return nonzerosOf(rows, cols, field, values);
}

/** The fields of an object for JSON, which would write a typed array as `{ "0": …, "1": … }`. */
export function jsonOf(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (Array.isArray(value)) return value.map(jsonOf);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, jsonOf(field)]));
}

function toJSON(this: object): unknown {
  return jsonOf(this);
}

/** Makes JSON write the vectors of a result as arrays. `structuredClone` skips the hidden method. */
export function withJson<Result extends object>(result: Result): Result {
  return Object.defineProperty(result, "toJSON", {
    value: toJSON,
    configurable: true,
    writable: true,
  });
}
