import { KrylovError } from "@krylov/core";
import type { CsrData, Field, MatrixLike } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "./csr-matrix.js";
import { checkedEntries, copyAs, inOneField } from "./entries.js";

/** Room for a matrix with this many entries. */
function allocate(rows: number, cols: number, field: Field, entries: number): CsrData {
  const message = `A ${rows}×${cols} matrix with ${entries} entries is too large.`;
  if (Math.max(rows, cols, entries) >= 2 ** 31 - 1)
    throw new KrylovError("limit-exceeded", message);
  try {
    const [rowPointers, columnIndices] = [new Int32Array(rows + 1), new Int32Array(entries)];
    const values = new Float64Array(widthOf(field) * entries);
    return { rows, cols, field, rowPointers, columnIndices, values };
  } catch (cause) {
    throw new KrylovError("out-of-memory", message, {}, { cause });
  }
}

/**
 * The Kronecker product A ⊗ B, whose block (i, j) is A[i][j]·B.
 *
 * @example
 * const laplacian = addMatrices(kron(I, T), kron(T, I));
 */
export function kron(A: MatrixLike, B: MatrixLike): CsrMatrix {
  const [a, b] = inOneField(checkedEntries(A, "kron"), checkedEntries(B, "kron", "B"));
  const entries = a.columnIndices.length * b.columnIndices.length;
  const C = allocate(a.rows * b.rows, a.cols * b.cols, a.field, entries);
  const { rowPointers, columnIndices, values } = C;
  const [u, v] = [a.values, b.values];
  for (let row = 0, k = 0; row < C.rows; row++) {
    const [i, r] = [Math.floor(row / b.rows), row % b.rows];
    for (let p = a.rowPointers[i]; p < a.rowPointers[i + 1]; p++) {
      for (let q = b.rowPointers[r]; q < b.rowPointers[r + 1]; q++, k++) {
        columnIndices[k] = a.columnIndices[p] * b.cols + b.columnIndices[q];
        if (a.field === "real") values[k] = u[p] * v[q];
        else {
          values[2 * k] = u[2 * p] * v[2 * q] - u[2 * p + 1] * v[2 * q + 1];
          values[2 * k + 1] = u[2 * p] * v[2 * q + 1] + u[2 * p + 1] * v[2 * q];
        }
      }
    }
    rowPointers[row + 1] = k;
  }
  return CsrMatrix.adopt(C);
}

/** The size that the blocks in one row or column of blocks share. */
function sharedSize(
  blocks: readonly (CsrData | undefined)[],
  side: "rows" | "cols",
  at: number,
): number {
  const sizes = [...new Set(blocks.flatMap((block) => (block ? [block[side]] : [])))];
  if (sizes.length === 1) return sizes[0];
  const line = side === "rows" ? "row" : "column";
  const message =
    sizes.length === 0
      ? `Block ${line} ${at} holds no matrix, so its size is unknown.`
      : `The matrices in block ${line} ${at} have ${sizes.join(" and ")} ${line}s, which must agree.`;
  throw new KrylovError("size-mismatch", message, { argument: "blocks", [line]: at });
}

/**
 * One matrix made of blocks, given row by row. `null` stands for a block of zeros.
 *
 * @example
 * const saddle = blockMatrix([[K, B.transpose()], [B, null]]);
 */
export function blockMatrix(
  blocks: readonly (readonly (MatrixLike | null | undefined)[])[],
): CsrMatrix {
  const isLine = (line: unknown): boolean =>
    Array.isArray(line) && line.length === blocks[0].length;
  if (!Array.isArray(blocks as unknown) || !Array.from(blocks).every(isLine)) {
    const message = "blocks must be rows of equal length, such as [[A, B], [C, null]].";
    throw new KrylovError("invalid-argument", message, { argument: "blocks" });
  }
  const grid = blocks.map((line, i) =>
    Array.from(line, (block, j) =>
      block === null || block === undefined
        ? undefined
        : checkedEntries(block, "blockMatrix", `blocks[${i}][${j}]`),
    ),
  );
  const heights = grid.map((line, i) => sharedSize(line, "rows", i));
  const widths = (grid[0] ?? []).map((_, j) =>
    sharedSize(
      grid.map((line) => line[j]),
      "cols",
      j,
    ),
  );
  const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
  const field = grid.flat().some((block) => block?.field === "complex") ? "complex" : "real";
  const entries = sum(grid.flat().map((block) => block?.columnIndices.length ?? 0));
  const C = allocate(sum(heights), sum(widths), field, entries);

  const width = widthOf(field);
  let [row, k] = [0, 0];
  grid.forEach((line, i) => {
    const placed = line.flatMap((block, j) => {
      if (!block) return [];
      return {
        block: block.field === field ? block : copyAs(block, field),
        offset: sum(widths.slice(0, j)),
      };
    });
    for (let r = 0; r < heights[i]; r++) {
      for (const { block, offset } of placed) {
        for (let p = block.rowPointers[r]; p < block.rowPointers[r + 1]; p++, k++) {
          C.columnIndices[k] = offset + block.columnIndices[p];
          for (let c = 0; c < width; c++) C.values[width * k + c] = block.values[width * p + c];
        }
      }
      C.rowPointers[++row] = k;
    }
  });
  return CsrMatrix.adopt(C);
}
