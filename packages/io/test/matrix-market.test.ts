import { configure } from "@krylov/core";
import { parseMatrix, parseMatrixAsync, parseVector } from "@krylov/io";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { faultOf, market } from "./support.js";

const general = (...lines) => market("coordinate real general", ...lines);
const before = configure();
afterAll(() => void configure(before));

describe.each(["wasm", "js"])("on %s", (backend) => {
  beforeAll(() => void configure({ backend }));

  test("mixed case, CRLF, a blank line, a tab and no final newline", () => {
    const text =
      "%%MatrixMarket MATRIX Coordinate Real Symmetric\r\n% note\r\n\r\n  2 2 2\r\n1\t1 4\r\n2 1 -.5e1";
    expect(parseMatrix(text).toArray()).toEqual([
      [4, -5],
      [-5, 0],
    ]);
  });

  test.each([
    ["+2.5", 2.5],
    ["1.5D+02", 150],
    ["0.25-100", 2.5e-101],
    ["5e-324", 5e-324],
    ["9007199254740993", 9007199254740992],
    ["3 % why", 3],
  ])("the value %s", (word, value) => {
    expect(parseMatrix(general("1 1 1", `1 1 ${word}`)).values[0]).toBe(value);
  });

  test.each([
    [["2 2 1", "1 1 1,5"], 3, 'expected a number, found "1,5"'],
    [["2 2 1", "1 1 2.5abc"], 3, "expected a number"],
    [["2 2 1", "1 1 0x10"], 3, "expected a number"],
    [["2 2 1", "1 1 nan"], 3, "finite"],
    [["2 2 1", "1 1 1e999"], 3, "finite"],
    [["2 2 1", "1 1"], 3, 'expected "row column value"'],
    [["2 2 1", "1 1 2 3"], 3, 'expected "row column value"'],
    [["2 2 2", "1 1 1", "", "3 1 1"], 5, "a row index from 1 to 2"],
    [["2 2 1", "1 0 1"], 3, "a column index from 1 to 2"],
    [["2 2 3", "1 1 1", "2 2 1"], 4, "expected 3 entries, but the file ends after 2"],
    [["2 2 1", "1 1 1", "2 2 1", "2 1 1"], 4, "the end of the file after 1 entries"],
    [["2 2"], 2, "rows columns entries"],
    [["9 9 900000000", "1 1 1"], 3, "ends after 1"],
    [["2000000000 1 1", "1 1 1"], 2, '"maxDimension"'],
    [["9 9 2000000000"], 2, '"maxEntries"'],
  ])("%j is refused at line %i", (lines, line, words) => {
    const { message, place } = faultOf(() => parseMatrix(general(...lines), { name: "A.mtx" }));
    expect(place).toEqual({ file: "A.mtx", line });
    expect(message).toContain(`A.mtx, line ${line}: `);
    expect(message).toContain(words);
  });

  test.each(["\n", "\r\n", "\r"])(
    "lines ending in %j are counted across pieces",
    async (ending) => {
      const entries = Array.from(
        { length: 12000 },
        (_, k) => `${k + 1} 1 ${k}.5${k % 999 ? "" : " % note"}`,
      );
      const text = general("12000 1 12001", ...entries, "1 1 x").replaceAll("\n", ending);
      async function* pieces() {
        for (let at = 0; at < text.length; at += 101) yield text.slice(at, at + 101);
      }
      expect(faultOf(() => parseMatrix(text)).place.line).toBe(12003);
      await expect(parseMatrixAsync(pieces())).rejects.toMatchObject({ place: { line: 12003 } });
    },
  );

  test("rows that leave their order late, and duplicates, add up", () => {
    const text = general("3 2 5", "1 2 1", "1 1 2", "3 1 3", "% now back", "2 2 4", "1 2 5");
    expect(parseMatrix(text).toArray()).toEqual([
      [2, 6],
      [0, 4],
      [3, 0],
    ]);
  });
});

describe("symmetric files that bend the rule", () => {
  const read = (kind, ...entries) =>
    parseMatrix(market(`coordinate ${kind}`, `3 3 ${entries.length}`, ...entries)).toArray();
  const full = [
    [4, -1, 0],
    [-1, 0, 2],
    [0, 2, 0],
  ];

  test.each([
    ["the upper triangle", ["1 1 4", "1 2 -1", "2 3 2"]],
    ["both triangles", ["1 1 4", "1 2 -1", "2 1 -1", "2 3 2", "3 2 2"]],
    ["some of each", ["1 1 4", "2 1 -1", "2 3 2"]],
    ["some mirrors", ["1 1 4", "2 1 -1", "1 2 -1", "2 3 2"]],
  ])("%s", (_, entries) => expect(read("real symmetric", ...entries)).toEqual(full));

  test("mirrors are conjugated or negated", () => {
    expect(read("complex hermitian", "1 2 1 2", "2 1 1 -2", "1 3 0 1")[2].slice(0, 2)).toEqual([
      0, -1,
    ]);
    expect(read("real skew-symmetric", "1 2 5", "2 1 -5", "3 1 1")[0]).toEqual([0, 5, -1]);
  });

  test("mirrors that disagree are an error", () => {
    expect(() => read("real symmetric", "2 1 -1", "1 2 -2")).toThrow(
      "(2, 1) makes entry (1, 2) -1",
    );
    expect(() => read("complex hermitian", "2 1 1 2", "1 2 1 2")).toThrow("hermitian");
    expect(() => read("real skew-symmetric", "2 2 1")).toThrow("(2, 2) is not 0");
  });
});

test("limits can be lowered and raised", () => {
  const wide = general("1 30000000 1", "1 30000000 1");
  expect(faultOf(() => parseMatrix(wide)).code).toBe("limit-exceeded");
  expect(parseMatrix(wide, { maxDimension: 3e7 }).cols).toBe(3e7);
  expect(() => parseMatrix(wide, { maxDimension: 3e7, maxEntries: 0 })).toThrow("maxEntries");
  expect(() => parseMatrix(wide, { maxEntry: 1 })).toThrow('Did you mean "maxEntries"');
});

test("a vector may be a column, a row, sparse, or called one", () => {
  for (const text of [
    market("array real general", "3 1", "1", "0", "3"),
    general("1 3 2", "1 1 1", "1 3 3"),
    "%%MatrixMarket vector coordinate real general\n3 2\n1 1\n3 3",
  ]) {
    expect(parseVector(text)).toEqual(Float64Array.of(1, 0, 3));
  }
  expect(() => parseVector(general("2 2 0"))).toThrow("expected a vector, found a 2×2 matrix");
});
