import { kernelOperator, KrylovError } from "@krylov/core";
import type { LinearOperator, MatrixLike } from "@krylov/core";
import { hasAdjoint, widthOf } from "@krylov/core/internal";
import { attachPart, partsOf } from "./parts.js";

interface Block {
  readonly row: number;
  readonly column: number;
  readonly operator: LinearOperator;
}

const place = { argument: "blocks" };

/** Where each of the `count` block rows, or block columns, starts; and where the last ends. */
function offsetsOf(blocks: readonly Block[], line: "row" | "column", count: number): number[] {
  const offsets = [0];
  for (let k = 0; k < count; k++) {
    const sizes = blocks
      .filter((block) => block[line] === k)
      .map(({ operator }) => (line === "row" ? operator.rows : operator.cols));
    if (new Set(sizes).size !== 1) {
      const fault =
        sizes.length === 0
          ? "holds no operator, so its size is unknown"
          : `holds operators with ${sizes.join(", ")} ${line}s`;
      throw new KrylovError("size-mismatch", `Block ${line} ${k} ${fault}.`, {
        ...place,
        [line]: k,
      });
    }
    offsets.push(offsets[k] + sizes[0]);
  }
  return offsets;
}

/**
 * An operator from rows of blocks, with `null` for a zero block.
 *
 * @example
 * const saddlePoint = blockOperator([[K, adjointOperator(B)], [B, null]]);
 */
export function blockOperator(blocks: readonly (readonly (MatrixLike | null)[])[]): LinearOperator {
  if (
    !Array.isArray(blocks) ||
    !blocks.every((row) => Array.isArray(row) && row.length === blocks[0].length)
  ) {
    throw new KrylovError(
      "invalid-argument",
      "blocks must be an array of rows of one length.",
      place,
    );
  }
  const given = blocks.flatMap((line: readonly (MatrixLike | null)[], row) =>
    line.flatMap((matrix, column) => (matrix ? [{ row, column, matrix }] : [])),
  );
  const operators = partsOf(
    given.map(({ matrix }) => matrix),
    "blocks",
    (k) => `blocks[${given[k].row}][${given[k].column}]`,
  );
  const { field, distribution } = operators[0];
  if (distribution)
    throw new KrylovError("unsupported", "Blocks cannot be split across processes.", place);
  const parts = given.map(({ row, column }, k) => ({ row, column, operator: operators[k] }));
  const rowStarts = offsetsOf(parts, "row", blocks.length);
  const columnStarts = offsetsOf(parts, "column", blocks[0].length);
  const width = widthOf(field);
  const piece = (x: Float64Array, starts: readonly number[], k: number): Float64Array =>
    x.subarray(width * starts[k], width * starts[k + 1]);

  return kernelOperator({
    rows: rowStarts[blocks.length],
    cols: columnStarts[blocks[0].length],
    field,
    hermitian: parts.every(({ row, column, operator }) => row === column && operator.hermitian),
    hasAdjoint: operators.every(hasAdjoint),
    attach(arena, adjoint) {
      const [inputs, outputs] = adjoint ? [rowStarts, columnStarts] : [columnStarts, rowStarts];
      const written = new Set<number>();
      const steps = parts.map(({ row, column, operator }) => {
        const [from, to] = adjoint ? [row, column] : [column, row];
        const kept = written.has(to) ? 1 : 0;
        written.add(to);
        return { from, to, kept, part: attachPart(arena, operator, adjoint) };
      });
      return {
        apply(x, y) {
          for (const { from, to, kept, part } of steps) {
            const out = piece(y, outputs, to);
            part.applyAdd(piece(x, inputs, from), out, 1, kept, out);
          }
        },
      };
    },
  });
}

/**
 * Operators with the same columns, one below another.
 *
 * @example
 * const regularized = stackedOperator(A, scaledOperator(differences, lambda));
 */
export function stackedOperator(...parts: readonly MatrixLike[]): LinearOperator {
  return blockOperator(partsOf(parts, "parts").map((part) => [part]));
}
