import { CsrMatrix, parseMatrix, serializeMatrix } from "krylov";
import { expect } from "vitest";
import { matArray, matFile, OCTAVE, unzipSync, zipSync } from "../../../../io/test/samples.js";

const shown = (A) => JSON.stringify(A.toArray());
const textOf = (bytes) => new TextDecoder().decode(bytes);
const sparse = (rows) => CsrMatrix.fromArray(rows);

/** The options that CSV and JSON share. `file` makes a file of rows, perhaps with names. */
const tableCases = (file) => ({
  layout(run) {
    const named = file([[1, 2, 5]], ["row", "col", "value"]);
    expect(shown(run(named, { layout: "dense" }))).toBe("[[1,2,5]]");
    expect(shown(run(named, { layout: "edges" }))).toBe("[[0,5],[0,0]]");
    expect(shown(run(file([[1, 2]]), { layout: "triplets" }))).toBe("[[0,1]]");
  },
  indexBase(run) {
    const text = file([[2, 2, 5]], ["row", "col", "value"]);
    expect([0, 1].map((indexBase) => run(text, { indexBase }).rows)).toEqual([3, 2]);
  },
  rows: (run) => expect(run(file([[1, 1, 5]], ["i", "j", "v"]), { rows: 3 }).rows).toBe(3),
  cols: (run) => expect(run(file([[1, 1, 5]], ["i", "j", "v"]), { cols: 3 }).cols).toBe(3),
  symmetric: (run) => expect(shown(run(file([[1, 2]]), { symmetric: true }))).toBe("[[0,1],[1,0]]"),
  columns: (run) =>
    expect(shown(run(file([[4, 5]], ["u", "v"]), { columns: ["v", "u"] }))).toBe("[[5,4]]"),
  drop: (run) => expect(shown(run(file([[4, 5]], ["u", "v"]), { drop: "u" }))).toBe("[[5]]"),
  labels(run) {
    expect(shown(run(file([[4, 5]], ["u", "v"]), { labels: "v" }))).toBe("[[4]]");
    expect(shown(run(file([[4, 5]], ["u", "v"]), { labels: true }))).toBe("[[5]]");
    expect(shown(run(file([[4, 5]], ["rownames", "v"], true), { labels: false }))).toBe("[[4,5]]");
  },
});

const csvFile = (rows, names) => [...(names ? [names] : []), ...rows].join("\n");
const jsonFile = (rows, names, isIndexed) =>
  JSON.stringify(
    isIndexed
      ? {
          columns: names.slice(1),
          index: rows.map(([label]) => label),
          data: rows.map((row) => row.slice(1)),
        }
      : names
        ? [names, ...rows]
        : rows,
  );

/** The options of the writers that store a field and one triangle. `kindOf` finds both in a file. */
const storageCases = (kindOf) => ({
  field(run) {
    const [real, complex] = [
      sparse([[2]]),
      CsrMatrix.fromTriplets(1, 1, [0], [0], [2, 1], "complex"),
    ];
    for (const field of ["complex", "integer", "pattern"])
      expect(kindOf(textOf(run(real, { field })))).toContain(` ${field[0]}`);
    expect(() => run(complex, { field: "real" })).toThrow("not real");
  },
  symmetry(run) {
    const complex = (values) => CsrMatrix.fromTriplets(2, 2, [0, 1], [1, 0], values, "complex");
    const mirrored = sparse([
      [0, 2],
      [2, 0],
    ]);
    expect(run(mirrored, { symmetry: "auto" }).length).toBeLessThan(
      run(mirrored, { symmetry: "general" }).length,
    );
    for (const symmetry of ["symmetric", "hermitian", "skew-symmetric"])
      expect(() => run(complex([1, 2, 3, 4]), { symmetry })).toThrow(`not ${symmetry}`);
  },
});

const boeingCases = storageCases((text) => ` ${text.split("\n")[2][0].toLowerCase()}`);
const scalar = (value) => ({ rows: 1, cols: 1, re: [value] });
const npy = (value) => serializeMatrix([[value]], { format: "npy" });

export const cases = {
  csv: {
    ...tableCases(csvFile),
    delimiter(run) {
      expect(() => run("1 2", { delimiter: "," })).toThrow("number");
      for (const delimiter of [";", "\t", "|", " "])
        expect(shown(run("1,5", { delimiter }))).toBe("[[1.5]]");
    },
    decimal(run) {
      expect([".", ","].map((decimal) => run('"1,250"', { decimal }).values[0])).toEqual([
        1250, 1.25,
      ]);
    },
    header: (run) => expect(shown(run("1,2\n3,4", { header: true }))).toBe("[[3,4]]"),
    skip: (run) => expect(shown(run("1\n2", { skip: 1 }))).toBe("[[2]]"),
    footer: (run) => expect(shown(run("1\n2", { footer: 1 }))).toBe("[[1]]"),
  },
  json: {
    ...tableCases(jsonFile),
    variable: (run) => expect(shown(run('{"A":[[1]],"M":[[2]]}', { variable: "M" }))).toBe("[[2]]"),
  },
  libsvm: {
    indexBase(run) {
      expect(run("1 1:5", { indexBase: 0 }).cols).toBe(2);
      expect(() => run("1 0:5", { indexBase: 1 })).toThrow("out of range");
    },
    cols: (run) => expect(run("1 1:5", { cols: 3 }).cols).toBe(3),
  },
  matlab: {
    variable(run) {
      const file = matFile([matArray("A", scalar(1)), matArray("M", scalar(2))]);
      expect(shown(run(file, { variable: "M" }))).toBe("[[2]]");
    },
  },
  octave: { variable: (run) => expect(run(OCTAVE, { variable: "b" }).cols).toBe(1) },
  npz: {
    variable: (run) =>
      expect(shown(run(zipSync({ "A.npy": npy(1), "M.npy": npy(2) }), { variable: "M" }))).toBe(
        "[[2]]",
      ),
  },
  "csv writer": {
    layout(run) {
      expect(textOf(run(sparse([[0, 2]]), { layout: "dense" }))).toBe("0,2\n");
      expect(textOf(run([[0, 2]], { layout: "triplets" }))).toContain("row,col");
    },
    delimiter(run) {
      for (const delimiter of [",", ";", "\t", " ", "|"])
        expect(textOf(run([[3, 2]], { delimiter }))).toBe(`3${delimiter}2\n`);
    },
  },
  "matrixMarket writer": {
    ...storageCases((text) => ` ${text.split(" ")[3]}`),
    layout(run) {
      expect(textOf(run(sparse([[2]]), { layout: "dense" }))).toContain("array");
      expect(textOf(run([[2]], { layout: "triplets" }))).toContain("coordinate");
    },
  },
  "harwellBoeing writer": boeingCases,
  "rutherfordBoeing writer": boeingCases,
  "npz writer": {
    sparseFormat(run) {
      for (const sparseFormat of ["csr", "csc", "coo"]) {
        const bytes = run([[0, 2]], { sparseFormat });
        expect(textOf(unzipSync(bytes)["format.npy"])).toMatch(new RegExp(`${sparseFormat}$`));
        expect(shown(parseMatrix(bytes))).toBe("[[0,2]]");
      }
    },
  },
};
