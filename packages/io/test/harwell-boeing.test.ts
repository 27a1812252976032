import { parseMatrix, parseMatrixFile } from "@krylov/io";
import { expect, test } from "vitest";
import { TINY_RSA } from "./samples.js";
import { faultOf } from "./support.js";

const withValues = (format, line) => TINY_RSA.replace("(3E8.1)", format).replace(/ 0\.4E.*/, line);
const tiny = [
  [4, -1],
  [-1, 3],
];

test("fields are cut by width, and RSA stores one triangle", () => {
  const { A, title, format } = parseMatrixFile(TINY_RSA);
  expect([A.toArray(), title, format]).toEqual([tiny, "tiny", "harwellBoeing"]);
});

test.each([
  ["(3D8.1)", " 0.4D+01-0.1d+01 0.3D 01"],
  ["(3E8.1)", " 0.4+001-1.0-000 300.-02"],
  ["(1P,3E8.1)", "    40.0-1.0E+00    30.0"],
  ["(1P3F5.1)", " 40.0-10.0 30.0"],
  ["(3F4.2)", " 400-100 300"],
  ["(3(1X,ES8.1E2))", "  4.0E+00 -1.0E+00  3.0E+00"],
  ["(3E25.16)", " 4.0E+00 -1.0E+00 3.0E+00"],
  ["(3E8.1)", " 0.4E+01-0.1E+01 0.3E+01    CARD0007"],
])("values as %s: %s", (format, line) => {
  expect(parseMatrix(withValues(format, line)).toArray()).toEqual(tiny);
});

test("the title may be blank", () => {
  expect(parseMatrix(TINY_RSA.replace(/.*/, "")).toArray()).toEqual(tiny);
});

test("right-hand sides may be full, with guesses after them, or sparse", () => {
  const withSides = (kind, lines) =>
    TINY_RSA.replace("1             0\n", "1             3\n").replace(
      "(3E8.1)",
      `(3E8.1)             (4F4.1)\n${kind}`,
    ) + lines;
  const full = parseMatrixFile(withSides("FG   2   0", " 1.0 2.0 3.0 4.0\n 9.0 9.0 9.0 9.0\n"));
  expect([full.B.toArray(), [...full.b]]).toEqual([
    [
      [1, 3],
      [2, 4],
    ],
    [1, 2],
  ]);
  expect([...parseMatrixFile(withSides("M   1   1", " 1 2\n 2\n 7.0\n")).b]).toEqual([0, 7]);
});

test.each([
  [TINY_RSA.replace("RSA", "RSE"), 3, "element matrices"],
  [TINY_RSA.replace("(3E8.1)", "(3A8)"), 4, "a format such as"],
  [TINY_RSA.replace(" 1 3 4", " 1 3 5"), 5, "column pointer 3 to be 4"],
  [TINY_RSA.replace(" 1 2 2", " 1 2 3"), 6, "a row index from 1 to 2"],
  [TINY_RSA.replace("0.3E+01", "0.3X+01"), 7, "expected a number"],
  [TINY_RSA.replace(/ 0\.4E.*\n/, ""), 6, "expected 3 values, but the file ends"],
  [withValues("(3E8.1)", " 0.4E+01 -0.1E+01 0.3").trimEnd(), 7, "with its exponent"],
  [`${TINY_RSA} 0.1E+01\n`, 8, "the end of the file"],
])("fault %# names its line", (text, line, words) => {
  const { place, message } = faultOf(() => parseMatrix(text));
  expect([place.line, message]).toEqual([line, expect.stringContaining(words)]);
});
