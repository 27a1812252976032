// One matrix in each file format that can be read but not written.
const rows = [
  [1.5, 0, -2],
  [0, 1 / 3, 4],
];

/** Runs of 32-bit integers and of doubles, one after the other. */
function packed(isLittleEndian, ...runs) {
  const view = new DataView(new ArrayBuffer(1024));
  let at = 0;
  for (const { int32 = [], float64 = [] } of runs) {
    for (const value of int32) view.setInt32((at += 4) - 4, value, isLittleEndian);
    for (const value of float64) view.setFloat64((at += 8) - 8, value, isLittleEndian);
  }
  return new Uint8Array(view.buffer, 0, at);
}

const petsc = packed(false, {
  int32: [1211216, 2, 3, 4, 2, 2, 0, 2, 1, 2],
  float64: [1.5, -2, 1 / 3, 4],
});

// Level 5: a header, then an array of doubles with its flags, its shape, the name "A" and its columns.
const matlab = Buffer.concat([
  Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`),
  packed(true, {
    int32: [14, 96, 6, 8, 6, 0, 5, 8, 2, 3, 0x10001, 65, 9, 48],
    float64: [1.5, 0, 0, 1 / 3, -2, 4],
  }),
]);

const lines = rows.map((row) => ` ${row.join(" ")}\n`).join("");
const files = {
  json: JSON.stringify(rows),
  libsvm: `1 1:1.5 3:-2\n0 2:${1 / 3} 3:4\n`,
  octave: `# Created by Octave 9.2.0\n# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n${lines}\n\n`,
  matlab,
  petsc,
};

export const samples = Object.fromEntries(
  Object.entries(files).map(([name, data]) => [name, [{ data, rows }]]),
);
