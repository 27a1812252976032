import { configure, withArena } from "@krylov/kernels";
import { convertCells, scanText, Spelling } from "@krylov/kernels/text";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";

const before = configure();
afterAll(() => void configure(before));

/** What became of each line that is not blank: its numbers, or null if the kernel declined it. */
function scan(backend, lines, shape = { indexCount: 0, valueCount: 1, rows: 0, cols: 0 }) {
  configure({ backend });
  const bytes = new TextEncoder().encode(lines.join("\n"));
  const results = [];
  withArena((arena) =>
    scanText(arena, bytes, shape, {
      run({ entries, indices, values }) {
        const part = (array, count, k) => array.subarray(count * k, count * (k + 1));
        for (let k = 0; k < entries; k++) {
          results.push([
            ...part(indices, shape.indexCount, k),
            ...part(values, shape.valueCount, k),
          ]);
        }
      },
      other(start) {
        results.push(null);
        return bytes.indexOf(0x0a, start) + 1 || bytes.length;
      },
    }),
  );
  return results;
}

const digits = (most) =>
  fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength: most, size: "max" });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

/** The exact decimal of the point halfway between two neighbouring doubles, cut or nudged. */
const nearTie = fc
  .tuple(
    fc.bigInt(2n ** 52n, 2n ** 53n - 1n),
    fc.integer({ min: -1000, max: 900 }),
    fc.integer({ min: 16, max: 26 }),
    fc.constantFrom(0n, 1n),
  )
  .map(([significand, power, length, nudge]) => {
    const whole = String(
      (2n * significand + 1n) * (power < 0 ? 5n : 2n) ** BigInt(Math.abs(power)),
    );
    const kept = whole.slice(0, length);
    return `${BigInt(kept) + nudge}e${whole.length - kept.length + Math.min(power, 0)}`;
  });

describe("numbers are correctly rounded", () => {
  test.each([
    ["shortest forms", finite.map(String), 0.5],
    [
      "19 digits",
      fc.double({ min: 1e-300, max: 1e300, noNaN: true }).map((x) => x.toExponential(18)),
      0.99,
    ],
    [
      "random digits",
      fc
        .tuple(digits(22), digits(22), fc.integer({ min: -280, max: 280 }))
        .map(([a, b, e]) => `${a}.${b}e${e}`),
      0.95,
    ],
    ["leading zeros", digits(25).map((tail) => `-0.0000${tail}`), 0.95],
    ["near ties", nearTie, 0.3],
  ])("%s", (_, arbitrary, leastShare) => {
    const lines = fc.sample(arbitrary, { numRuns: 10000, seed: 1 });
    const results = scan("wasm", lines);
    expect(results).toHaveLength(lines.length);
    expect(
      lines.filter((line, k) => results[k] && !Object.is(results[k][0], Number(line))),
    ).toEqual([]);
    expect(results.filter(Boolean).length).toBeGreaterThan(leastShare * lines.length);
  });

  test("ties, subnormals and overflow are declined or right", () => {
    const lines = [
      "9007199254740993",
      "9007199254740995",
      "5e-324",
      "2.2250738585072011e-308",
      "1.7976931348623157e308",
      "1e23",
      "0e999",
      "4503599627370497.5",
    ];
    scan("wasm", lines).forEach((result, k) =>
      expect([null, [Number(lines[k])]]).toContainEqual(result),
    );
    expect(scan("wasm", ["1e309", "1.7976931348623159e308"])).toEqual([null, null]);
  });
});

test("the kernel and its twin agree on well-formed and malformed lines", () => {
  const word = fc.oneof(
    { weight: 8, arbitrary: fc.nat(12).map(String) },
    fc.constantFrom(
      "-.5",
      "+2.",
      "1.5D+02",
      "3e-2",
      "1e",
      ".",
      "-",
      "1,5",
      "2.5abc",
      "%",
      "1.2.3",
      "é",
      "007",
      "123456789",
      "99999999999999999999",
      "1\u0001",
    ),
  );
  const line = fc
    .tuple(
      fc.array(word, { maxLength: 4 }),
      fc.constantFrom(" ", "\t", "   "),
      fc.constantFrom("", " ", "\r"),
    )
    .map(([words, gap, end]) => words.join(gap) + end);
  const shape = fc.constantFrom([0, 1], [0, 2], [2, 0], [2, 1], [2, 2]);
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40 }), shape, (lines, [indexCount, valueCount]) => {
      const sized = { indexCount, valueCount, rows: 9, cols: 2e8 };
      expect(scan("wasm", lines, sized)).toEqual(scan("js", lines, sized));
    }),
    { seed: 2, numRuns: 400 },
  );
});

test.each(["wasm", "js"])("cells get their value and spelling on %s", (backend) => {
  configure({ backend });
  const { declined, unmarked, point, pointOrGroup, comma, commaOrGroup } = Spelling;
  const cases = [
    ["12", unmarked, 12],
    ["-1e-3", unmarked, -0.001],
    ["0.125", point, 0.125],
    ["1234.567", point, 1234.567],
    ["1.2e3", point, 1200],
    ["-12.500", pointOrGroup, -12.5],
    [",5", comma, 0.5],
    ["1,234", commaOrGroup, 1.234],
    ...["", "007", "1234567890123456", "1,234.5", "1 2", "2x", "1e999", "-"].map((cell) => [
      cell,
      declined,
    ]),
  ];
  // A comma between cells must not be taken for a decimal mark.
  const text = cases.map(([cell]) => cell).join(",");
  let at = -1;
  const bounds = Int32Array.from(cases.flatMap(([cell]) => [++at, (at += cell.length)]));
  withArena((arena) => {
    const { values, spellings } = convertCells(arena, new TextEncoder().encode(text), bounds);
    const found = cases.map(([cell], k) =>
      spellings[k] ? [cell, spellings[k], values[k]] : [cell, declined],
    );
    expect(found).toEqual(cases);
  });
});
