import type { CsrData, Product } from "../operator/types.js";
import { widthOf } from "../operator/types.js";
import { SpaceOperator } from "../space/space-operator.js";
import { VectorSpace } from "../space/vector-space.js";
import type { Vector } from "../space/vector-space.js";

/** The space of [y; x]. Each process holds its share of y, and then its share of x. */
export function stackedSpace(top: VectorSpace, bottom: VectorSpace): VectorSpace {
  const share = {
    offset: top.share.offset + bottom.share.offset,
    count: top.share.count + bottom.share.count,
  };
  const dimension = top.dimension + bottom.dimension;
  return new VectorSpace(top.arena, dimension, top.field, share, top.communicator);
}

/** [A; λI], whose products count as those of A. */
export function stackedOperator(
  A: SpaceOperator,
  damp: number,
  domain: VectorSpace,
  top: VectorSpace,
): SpaceOperator {
  const upper = (y: Vector): Vector => y.subarray(0, top.length);
  const lower = (y: Vector): Vector => y.subarray(top.length);
  const product: Product = {
    apply(x, y) {
      A.apply(x, upper(y));
      domain.scale(lower(y), damp, x);
    },
  };
  const adjoint: Product = {
    apply: (y, x) => void A.adjoint.applyAdd(upper(y), x, 1, damp, lower(y)),
  };
  const range = stackedSpace(top, domain);
  return new SpaceOperator({ domain, range, product, adjoint: () => adjoint });
}

/** The entries of [A; λI]. */
export function stackedEntries(A: CsrData, damp: number): CsrData {
  const { rows, cols, field } = A;
  const width = widthOf(field);
  const count = A.columnIndices.length;
  const rowPointers = new Int32Array(rows + cols + 1);
  const columnIndices = new Int32Array(count + cols);
  const values = new Float64Array(width * (count + cols));
  rowPointers.set(A.rowPointers);
  columnIndices.set(A.columnIndices);
  values.set(A.values);
  for (let j = 0; j < cols; j++) {
    rowPointers[rows + j + 1] = count + j + 1;
    columnIndices[count + j] = j;
    values[width * (count + j)] = damp;
  }
  return { rows: rows + cols, cols, field, rowPointers, columnIndices, values };
}
