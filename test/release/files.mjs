// What the recorded files hold. Add to these lists, but never change a value.

// The last row and column are empty, so a reader that guesses the shape gets it wrong.
const general = [
  [1 / 3, 0, -2.5e-300, 0, 0],
  [0, 0, 0, 0, 0],
  [Math.PI, 1e300, 0, -7, 0],
  [0, 0, 0, 0, 0],
];
const symmetric = [
  [4, -0.1, 0],
  [-0.1, 5, 2 / 7],
  [0, 2 / 7, 6],
];
const skew = [
  [0, -1.5],
  [1.5, 0],
];
const whole = [
  [3, 0, -12],
  [0, 7, 1],
  [1, 1, 2],
];
const pattern = [
  [1, 0, 1],
  [0, 1, 0],
];
// The rows of a complex matrix are interleaved (re, im).
const complex = [
  [1, 0.5, 0, 0, 0, -1 / 3],
  [0, 0, 2, 0, 0, 0],
];
const hermitian = [
  [2, 0, 1, -0.1],
  [1, 0.1, 3, 0],
];

const b = [1, -2, 0, 1 / 9];
const everyEnding = ["mtx", "mtx.gz", "rra", "rb", "hb", "npz", "npy", "csv", "tsv", "csv.gz"];
const each = (name, endings, sample) =>
  endings.map((ending) => ({ file: `${name}.${ending}`, field: "real", ...sample }));

export const matrices = [
  ...each("general", everyEnding, { rows: general }),
  ...each("dense", ["mtx", "csv"], { rows: general, options: { layout: "dense" } }),
  ...each("triplets", ["mtx", "csv"], { rows: whole, options: { layout: "triplets" } }),
  ...each("three-columns", ["csv"], { rows: whole, options: { layout: "dense" } }),
  ...each("symmetric", ["mtx", "rsa", "npz"], { rows: symmetric }),
  ...each("skew", ["mtx", "rza"], { rows: skew }),
  ...each("integer", ["mtx", "rb"], { rows: whole, options: { field: "integer" } }),
  ...each("pattern", ["mtx", "pra"], { rows: pattern, options: { field: "pattern" } }),
  ...each("complex", ["mtx", "cra", "npz", "npy", "csv"], { rows: complex, field: "complex" }),
  ...each("hermitian", ["mtx", "cha"], { rows: hermitian, field: "complex" }),
  ...each("titled", ["mtx", "hb"], { rows: general, options: { title: "A small beam" } }),
];

export const vectors = [
  ...each("vector", ["mtx", "npy", "npz", "csv", "txt"], { values: b }),
  ...each("complex-vector", ["mtx", "npy"], { values: b, field: "complex" }),
];
