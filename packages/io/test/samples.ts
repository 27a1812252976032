import { deflateSync } from "node:zlib";

export { unzipSync, zipSync } from "fflate";

export const TINY_RSA = `tiny                                                                    T1
             3             1             1             1             0
RSA                        2             2             3             0
(3I2)           (3I2)           (3E8.1)
 1 3 4
 1 2 2
 0.4E+01-0.1E+01 0.3E+01
`;

/** A tar archive of files given as text or bytes. */
export function tar(files) {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const data = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(path);
    header.write(data.length.toString(8).padStart(11, "0"), 124);
    header.write("        0", 148);
    header.write("ustar\u000000", 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, data, Buffer.alloc((512 - (data.length % 512)) % 512)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export const OCTAVE = `# Created by Octave 8.4.0
# name: A
# type: sparse matrix
# nnz: 2
# rows: 3
# columns: 3
1 1 4
2 1 1


# name: note
# type: string
# elements: 1
# length: 2
hi


# name: D
# type: complex diagonal matrix
# rows: 2
# columns: 2
(1,2)
(3,-4)


# name: P
# type: permutation matrix
# size: 3
# orient: c
2
3
1


# name: b
# type: matrix
# rows: 3
# columns: 1
 7
 8
 9
`;

/** PETSc objects, from lists of integers and of doubles in turn. */
export function petscFile(...lists) {
  return Buffer.concat(
    lists.map((list, k) =>
      k % 2
        ? Buffer.from(Float64Array.from(list).buffer).swap64()
        : Buffer.from(Int32Array.from(list).buffer).swap32(),
    ),
  );
}

function matElement(type, bytes) {
  const padding = type === 15 ? 0 : (8 - (bytes.length % 8)) % 8;
  return Buffer.concat([
    Buffer.from(Uint32Array.of(type, bytes.length).buffer),
    bytes,
    Buffer.alloc(padding),
  ]);
}

/** A MATLAB array: a string, a full or sparse matrix with `re`, or else a struct. */
export function matArray(name, value) {
  const integers = (list) => matElement(5, Buffer.from(Int32Array.from(list).buffer));
  const doubles = (list) => matElement(9, Buffer.from(Float64Array.from(list).buffer));
  const array = (kind, sizes, ...parts) =>
    matElement(
      14,
      Buffer.concat([
        integers([kind, value.indices?.length ?? 0]),
        integers(sizes),
        matElement(1, Buffer.from(name)),
        ...parts,
      ]),
    );
  if (typeof value === "string")
    return array(4, [1, value.length], matElement(4, Buffer.from(value, "utf16le")));
  const { rows, cols, indices, pointers, re, im } = value;
  if (!re) {
    const names = Object.keys(value).map((field) => field.padEnd(8, "\0"));
    const fields = Object.values(value).map((field) => matArray("", field));
    return array(2, [1, 1], integers([8]), matElement(1, Buffer.from(names.join(""))), ...fields);
  }
  const pattern = indices ? [integers(indices), integers(pointers)] : [];
  const values = im ? [doubles(re), doubles(im)] : [doubles(re)];
  return array((indices ? 5 : 6) + (im ? 0x800 : 0), [rows, cols], ...pattern, ...values);
}

export function matFile(arrays, packed = false) {
  const header = Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`);
  return Buffer.concat([
    header,
    ...arrays.map((array) => (packed ? matElement(15, deflateSync(array)) : array)),
  ]);
}
