// PETSc's binary format is big-endian: a class id and the sizes, then the arrays of each object.
import { defineFile } from "@krylov/core";
import type { CsrData, FileContents, FileEntry, FileSource } from "@krylov/core";
import { checkFinite, decodeNumbers, fromCompressed } from "./binary.js";
import type { Numbers } from "./binary.js";
import { inOnePiece } from "./bytes.js";
import { fromFull } from "./dense-rows.js";

const MATRIX_ID = 1211216;
const VECTOR_ID = 1211214;
/** In place of the number of entries, this marks a dense matrix. */
const DENSE = -1;

/** The type of the integers, which depends on how PETSc was built, if the bytes start with an object. */
function indexType(bytes: Uint8Array): "i4" | "i8" | undefined {
  const isId = (id: number): boolean => id === MATRIX_ID || id === VECTOR_ID;
  return (["i4", "i8"] as const).find((type) =>
    isId(decodeNumbers(bytes.subarray(0, 8), type, false)[0]),
  );
}

function parse(source: FileSource, bytes: Uint8Array): FileContents {
  const damaged = (): Error =>
    source.error("the PETSc file is cut off or damaged, or its numbers are not real doubles.");
  const index = indexType(bytes) ?? "i4";
  let at = 0;
  const take = (count: number, type: string): Numbers => {
    const end = at + count * Number(type[1]);
    if (!(count >= 0 && end <= bytes.length)) throw damaged();
    const numbers = decodeNumbers(bytes.subarray(at, (at = end)), type, false);
    checkFinite(source, numbers, "the PETSc object");
    return numbers;
  };

  function readObject(): CsrData {
    const [id, rows] = take(2, index);
    const [cols, entries] = id === MATRIX_ID ? take(2, index) : [1, DENSE];
    if ((id !== MATRIX_ID && id !== VECTOR_ID) || rows < 0 || cols < 0) throw damaged();
    source.checkSize(rows, cols, entries === DENSE ? rows * cols : entries);
    if (entries === DENSE) return fromFull(rows, cols, "real", take(rows * cols, "f8"), false);
    const lengths = take(rows, index);
    const pointers = new Float64Array(rows + 1);
    for (let row = 0; row < rows; row++) pointers[row + 1] = pointers[row] + lengths[row];
    if (pointers[rows] !== entries) throw damaged();
    const [indices, values] = [take(entries, index), take(entries, "f8")];
    return fromCompressed(source, rows, cols, { field: "real", pointers, indices, values });
  }

  // Nothing in the file names the type of its numbers. With any other, the objects do not end with it.
  const objects = [readObject()];
  while (at < bytes.length) objects.push(readObject());
  const [A, b] = objects;
  const B = b?.cols === 1 && b.rows === A.rows && A.cols > 1 ? b : undefined;
  return {
    A,
    B,
    notes: objects.length > (B ? 2 : 1) ? [`the first of ${objects.length} objects`] : [],
  };
}

export const petsc: FileEntry = /* @__PURE__ */ defineFile({
  name: "petsc",
  summary: "PETSc's binary format: a real matrix or vector, and a right-hand side after the matrix",
  advice:
    "For what MatView and VecView write to a binary viewer. Complex and single precision are refused.",
  extensions: [".petsc"],
  detect: ({ bytes }) => indexType(bytes) !== undefined,
  read: (source) => inOnePiece((bytes) => parse(source, bytes)),
});
