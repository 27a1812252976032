import { entriesOf, KrylovError } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { adjointEntries, checkEntries } from "@krylov/core/internal";

/**
 * Groups the rows of A so that those of a group share no column, by greedy colouring. A sweep can
 * treat the rows of a group all at once.
 *
 * @example
 * ssorNormal(A, { approximates: "AAh", blocks: orthogonalRowBlocks(A) });
 */
export function orthogonalRowBlocks(A: MatrixLike): Int32Array[] {
  const entries = entriesOf(A, "orthogonalRowBlocks");
  checkEntries(entries);
  return colourRows(entries);
}

export function colourRows(A: CsrData): Int32Array[] {
  const { rowPointers: starts, columnIndices: rowsOf } = adjointEntries(A);
  const colours = new Int32Array(A.rows);
  const takenFor = new Int32Array(A.rows + 1).fill(-1);
  const blocks: number[][] = [];
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      for (let m = starts[A.columnIndices[k]]; rowsOf[m] < i; m++) takenFor[colours[rowsOf[m]]] = i;
    }
    while (takenFor[colours[i]] === i) colours[i]++;
    (blocks[colours[i]] ??= []).push(i);
  }
  return blocks.map((rows) => Int32Array.from(rows));
}

/** Throws unless the blocks list every row of A once, and no two rows of a block share a column. */
export function checkRowBlocks(A: CsrData, blocks: readonly ArrayLike<number>[]): void {
  const refuse = (fault: string, row?: number): never => {
    const message = `The option blocks of ssorNormal ${fault}.`;
    throw new KrylovError("invalid-option", message, { option: "blocks", row });
  };
  if (!Array.isArray(blocks)) refuse("must be true, false or an array of lists of indices");
  const listed = new Uint8Array(A.rows);
  const lastBlock = new Int32Array(A.cols).fill(-1);
  blocks.forEach((rows, block) => {
    for (const row of Array.from(rows ?? [])) {
      if (!Number.isInteger(row) || listed[row] !== 0) {
        refuse(`must list each index below ${A.rows} once, but has ${row}`);
      }
      listed[row] = 1;
      for (const j of A.columnIndices.subarray(A.rowPointers[row], A.rowPointers[row + 1])) {
        if (lastBlock[j] === block) refuse(`puts ${row} in a block that it overlaps`, row);
        lastBlock[j] = block;
      }
    }
  });
  if (listed.includes(0)) refuse(`leaves out ${listed.indexOf(0)}`, listed.indexOf(0));
}
