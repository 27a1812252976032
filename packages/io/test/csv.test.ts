import { parseMatrix, parseVector } from "@krylov/io";
import { expect, test } from "vitest";
import { faultOf } from "./support.js";

test.each([
  "1.5,-2\n0,4000\n",
  "1.5\t-2\n0\t4e3",
  "   1.5000000e+00  -2.0000000e+00\n   0.0000000e+00   4.0000000e+03\n",
  "1.5, -2,\n0, 4000,\n",
  "1,5;-2\n0;4000\n",
  "1,5;\u22122\n0;4.000,0\n",
  "1,5 -2\n0 4000\n",
  '"1,5","-2"\n"0","4000"\n',
  '1.5,-2\n0,"4,000.00"\n',
  "sep=;\n1.5;-2\n0;4000\n",
  'Stiffness, 2024 edition,\n,\n"a, first","b\nsecond"\n1.5,-2\n,\n0,4000\n',
  "Résumé\n\nx;y\n1,5;-2\n;\n0;4000\n",
  "# saved by numpy\n1.5 -2\n0 4000\n",
  ",0,1\n0,1.5,-2\n1,0,4000\n",
  '"","V1","V2"\n"1",1.5,-2\n"2",0,4000\n',
  "name,a,b\nfirst,1.5,-2\nsecond,0,4000\n",
  "row,col,value\n1,1,1.5\n1,2,-2\n2,2,4000\n",
  "value,col,row\n1.5,1,1\n-2,2,1\n4000,2,2\n",
  '"V1" "V2"\n"1" 1.5 -2\n"2" 0 4000\n',
  "i j v\n0 0 1.5\n0 1 -2\n1 1 4000\n",
  "1 1 1.5\n1 2 -2\n2 1 0\n2 2 4000\n",
  "2 2 4\n1 1 1.5\n1 2 -2\n2 1 0\n2 2 4000\n",
])("%j", (text) => {
  expect(parseMatrix(text).toArray()).toEqual([
    [1.5, -2],
    [0, 4000],
  ]);
});

test.each(["1\n2.5\n3\n", "1,2.5,3", "load\n1\n2.5\n3", "1;\n2,5;\n3;\n", ",0\n0,1\n1,2.5\n2,3\n"])(
  "the vector %j",
  (text) => expect([...parseVector(text)]).toEqual([1, 2.5, 3]),
);

test("complex cells as MATLAB and NumPy write them", () => {
  expect(parseMatrix("1+2i,-3.5i\n(0-1e1j),4").toArray()).toEqual([
    [1, 2, 0, -3.5],
    [0, -10, 4, 0],
  ]);
});

test.each([
  [
    "4,1,0\n1,4,1\n0,1,4",
    "layout",
    "dense",
    [
      [4, 1, 0],
      [1, 4, 1],
      [0, 1, 4],
    ],
  ],
  [
    "1 1 5\n2 2 6",
    "layout",
    "triplets",
    [
      [5, 0],
      [0, 6],
    ],
  ],
  [
    "row,col,value\n2,2,5",
    "indexBase",
    1,
    [
      [0, 0],
      [0, 5],
    ],
  ],
  [
    "0,1\n5,6\n7,8",
    "header",
    true,
    [
      [5, 6],
      [7, 8],
    ],
  ],
  [
    "0,1\n5,6\n7,8",
    "header",
    false,
    [
      [0, 1],
      [5, 6],
      [7, 8],
    ],
  ],
  ["2023,total\n5,6", "header", true, [[5, 6]]],
  ['"1,234",5', "decimal", ".", [[1234, 5]]],
  ['"1,234",5', "decimal", ",", [[1.234, 5]]],
  ["1.234;2,5", "decimal", ",", [[1234, 2.5]]],
  ["1,5\n2\n", "decimal", ",", [[1.5], [2]]],
])("%j needs the option %s", (text, option, value, rows) => {
  expect(faultOf(() => parseMatrix(text)).message).toContain(`"${option}"`);
  expect(parseMatrix(text, { [option]: value }).toArray()).toEqual(rows);
});

test("a column of decimal commas is not taken for a vector silently", () => {
  expect(() => parseVector("1,5\n2,5\n")).toThrow('"decimal"');
  expect([...parseVector("1,5\n2,5\n", { decimal: "," })]).toEqual([1.5, 2.5]);
});

test.each([
  ["1,2\n\n3,x\n", 3, 'expected a number, found "x"'],
  ["1,x\n3,4\n", 1, 'expected a number, found "x"'],
  ["2.5abc\n3\n", 1, "2.5abc"],
  ["1,2\n#N/A,4\n", 2, "#N/A"],
  ["1,2\n,4\n", 2, "found nothing"],
  ["a,b,c,d\n1,,,\n1,2,3,4\n", 2, 'in column "b", expected a number'],
  ["a,b,c,d,e\n1,,,,5\n1,2,3,4,5\n", 2, "expected a number"],
  ["1,2\n3,4,5\n", 2, "expected 2 cells as on line 1, found 3"],
  ["a,b\nn/a,2\n3,4\n", 2, "n/a"],
  ["a,b\n,2\n3,4\n", 2, "found nothing"],
  ["1,NaN\n", 1, "finite"],
  ["row,col,value\n1,1,2\n1.5,1,2\n", 3, "a row index"],
  ["just words\n", 1, "expected a number"],
])("%j is refused at line %i", (text, line, words) => {
  const { place, message } = faultOf(() => parseMatrix(text));
  expect([place.line, message]).toEqual([line, expect.stringContaining(words)]);
});
