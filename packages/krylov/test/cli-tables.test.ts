// Regression, PCA and several right-hand sides, from tables.
import { readFileSync } from "node:fs";
import { readMatrix, readMatrixFile, writeMatrix } from "krylov/node";
import { describe, expect, test } from "vitest";
import { commandLine } from "./cli-support.js";

const { file, json, krylov } = commandLine();

/** Longley (1967), J. Amer. Statist. Assoc. 62, as R's write.csv saves it. The figures below are R's. */
const LONGLEY = file(
  "longley.csv",
  `"","GNP.deflator","GNP","Unemployed","Armed.Forces","Population","Year","Employed"
"1947",83,234.289,235.6,159,107.608,1947,60.323
"1948",88.5,259.426,232.5,145.6,108.632,1948,61.122
"1949",88.2,258.054,368.2,161.6,109.773,1949,60.171
"1950",89.5,284.599,335.1,165,110.929,1950,61.187
"1951",96.2,328.975,209.9,309.9,112.075,1951,63.221
"1952",98.1,346.999,193.2,359.4,113.27,1952,63.639
"1953",99,365.385,187,354.7,115.094,1953,64.989
"1954",100,363.112,357.8,335,116.219,1954,63.761
"1955",101.2,397.469,290.4,304.8,117.388,1955,66.019
"1956",104.6,419.18,282.2,285.7,118.734,1956,67.857
"1957",108.4,442.769,293.6,279.8,120.445,1957,68.169
"1958",110.8,444.546,468.1,263.7,121.95,1958,66.513
"1959",112.6,482.704,381.3,255.2,123.366,1959,68.655
"1960",114.2,502.601,393.1,251.4,125.368,1960,69.564
"1961",115.7,518.173,480.6,257.2,127.852,1961,69.331
"1962",116.9,554.894,400.7,282.7,130.081,1962,70.551
`,
);

/** The price is 10 + 2·area, plus 5 in the north, and ±1. */
const HOUSES = file(
  "houses.csv",
  "house,area,side,price\na,1,north,18\nb,1,north,16\nc,3,north,21\nd,1,east,12\ne,3,east,17\nf,3,east,15\n",
);

function expectClose(found, expected, tolerance = 1e-7) {
  const values = Object.values(found);
  expect(values.length).toBe(expected.length);
  values.forEach((value, k) =>
    expect(Math.abs(value - expected[k])).toBeLessThanOrEqual(tolerance * Math.abs(expected[k])),
  );
}

describe("lstsq --target", () => {
  test("agrees with lm on Longley's table", async () => {
    const fit = await json("lstsq", LONGLEY, "--target", "Employed");
    expect(Object.keys(fit.standardErrors).slice(0, 2)).toEqual(["intercept", "GNP.deflator"]);
    expectClose(
      fit.coefficients,
      [
        -3482.25863459581, 0.015061872271373, -0.035819179292591, -0.0202022980381682,
        -0.0103322686717359, -0.051104105653579, 1.82915146461355,
      ],
    );
    expectClose(
      fit.standardErrors,
      [
        890.420383607376, 0.0849149257747674, 0.0334910077722434, 0.00488399681651703,
        0.00214274163161676, 0.226073200069373, 0.455478499142213,
      ],
    );
    expect(fit.rSquared).toBeCloseTo(0.995479004577, 10);
  });

  test("turns text into dummies, with or without an intercept", async () => {
    const fit = await json("lstsq", HOUSES, "--target", "price", "--out", file("beta.csv"));
    expectClose(fit.coefficients, [10, 2, 5]);
    expect(fit).toMatchObject({
      code: 0,
      degreesOfFreedom: 3,
      rSquared: expect.closeTo(1 - 4 / 45.5, 10),
    });
    expect((await readMatrixFile(file("beta.csv"))).rowLabels).toEqual([
      "intercept",
      "area",
      "side=north",
    ]);
    const bare = await json(
      "lstsq",
      HOUSES,
      "--target",
      "price",
      "--no-intercept",
      "--columns",
      "side",
      "--columns",
      "area",
    );
    expect(Object.keys(bare.coefficients)).toEqual(["side=east", "side=north", "area"]);
    expectClose(bare.coefficients, [10, 15, 2]);
    expect(bare.rSquared).toBeCloseTo(1 - 4 / 1679, 10);
  });

  test("a first column of text is fitted on if its values repeat", async () => {
    const path = file("groups.csv", "g,y\np,1\np,3\nq,6\nq,8\n");
    expectClose((await json("lstsq", path, "--target", "y")).coefficients, [2, 5]);
    expectClose((await json("lstsq", path, "--target", "y", "--drop", "g")).coefficients, [4.5]);
  });

  test("a missing cell is an error, or costs its row", async () => {
    const args = [
      "lstsq",
      file("gap.csv", "x,z,y\n,1,9\n1,NA,3\n2,1,5\n3,1,\n4,1,9\n"),
      "--target",
      "y",
      "--drop",
      "z",
    ];
    expect((await krylov(args)).err).toMatch(/line 2: in column "x".*--drop-missing/);
    const fit = await json(...args, "--drop-missing");
    expectClose(fit.coefficients, [1, 2]);
    expect(fit).toMatchObject({ rows: 3, droppedRows: 2 });
  });

  test("dependent columns and a damped fit have no standard errors", async () => {
    const path = file("twice.csv", "u,v,y\n1,2,1\n2,4,3\n3,6,2\n4,8,5\n");
    const { standardErrors, undetermined } = await json("lstsq", path, "--target", "y");
    expect([standardErrors.u, undetermined]).toEqual([null, ["u", "v"]]);
    expect(standardErrors.intercept).toBeCloseTo(Math.sqrt(1.35 * 1.5), 8);
    expect(
      (await json("lstsq", path, "--target", "y", "--damp", "1")).standardErrors,
    ).toBeUndefined();
  });
});

describe("pca", () => {
  test("agrees with prcomp on Longley's table", async () => {
    const result = await json("pca", LONGLEY, "--scale", "--out", file("scores.csv"));
    expectClose(result.explainedVariance, [5.53306767851, 1.1875546443]);
    expectClose(
      result.explainedVarianceRatio,
      [5.53306767851, 1.1875546443].map((value) => value / 7),
    );
    expectClose(result.loadings.Unemployed, [0.279152136008, -0.617260523142]);
    const { A, columnNames, rowLabels } = await readMatrixFile(file("scores.csv"));
    expect([columnNames, rowLabels[0]]).toEqual([["PC1", "PC2"], "1947"]);
    expectClose(A.toArray()[0], [-3.761981201196, -0.682137839994]);
  });

  test("leaves text out, and takes a sparse matrix", async () => {
    expect((await krylov(["pca", HOUSES])).out).toContain('text left out of the analysis: "side"');
    const { code, loadings } = await json("pca", "gallery:poisson2d?n=5", "-k", "1");
    expect([code, Object.keys(loadings).length]).toEqual([0, 25]);
  });
});

test("names stay text in the terminal, in SVG and in CSV", async () => {
  const path = file(
    "names.csv",
    "n,=cmd(),\x1b[2J,__proto__\n<script>,1,5,2\n@sum,2,1,3\n+a&b,4,4,9\nd,8,0,1\ne,3,3,3\n",
  );
  const runs = [
    await krylov(["pca", path, "--out", file("n.csv"), "--plot", file("n.svg")]),
    await krylov(["lstsq", path, "--target", "=cmd()"]),
    await krylov(["info", path]),
  ];
  for (const { code, out } of runs)
    expect([code, /\p{Cc}/u.test(out.replaceAll("\n", ""))]).toEqual([0, false]);
  const [svg, scores, loadings] = ["n.svg", "n.csv", "n_loadings.csv"].map((name) =>
    readFileSync(file(name), "utf8"),
  );
  expect(svg).toContain("&lt;script&gt;");
  expect(svg).not.toMatch(/<script|NaN/);
  expect(scores + loadings).toMatch(/"'@sum".*"'\+a&b".*"'=cmd\(\)"/s);
  expect(Object.keys((await json("pca", path)).loadings)).toContain("__proto__");
});

describe("several right-hand sides", () => {
  const A = file("A.csv", "2,0\n1,4\n");

  test.each(["solve", "lstsq"])("%s takes one from each column", async (command) => {
    const B = file("B.csv", "snow,wind,sun\n2,4,0\n5,2,8\n");
    const { code, results } = await json(command, A, B, "--out", file("X.csv"));
    expect([code, results.map(({ converged }) => converged)]).toEqual([0, [true, true, true]]);
    const { A: X, columnNames } = await readMatrixFile(file("X.csv"));
    expect(columnNames).toEqual(["snow", "wind", "sun"]);
    expect(X.toArray().flat()).toEqual([1, 2, 0, 1, 0, 2].map((value) => expect.closeTo(value, 7)));
    expect((await krylov([command, A, B, "--b-columns", "wind"])).out).toMatch(/^x +2 /m);
  });

  test("those stored with the matrix need --all, and one failure is the exit code", async () => {
    await writeMatrix(file("A.rua"), await readMatrix(A), {
      b: [
        [0, 2],
        [0, 5],
      ],
    });
    expect((await json("solve", file("A.rua"))).results).toBeUndefined();
    const result = await json(
      "solve",
      file("A.rua"),
      "--all",
      "-m",
      "gmres",
      "--max-iterations",
      "1",
    );
    expect([result.code, result.converged, result.results[0].converged]).toEqual([1, false, true]);
  });
});

test.each([
  [["lstsq", LONGLEY], "--target"],
  [["lstsq", HOUSES], "--target"],
  [["lstsq", HOUSES, "--target", "cost"], 'no column "cost"'],
  [["lstsq", HOUSES, "--target", "side"], "expected a number to fit"],
  [["lstsq", HOUSES, "--target", "price", "--columns", "house"], "--drop"],
  [["lstsq", HOUSES, HOUSES, "--target", "price"], "not both"],
  [["lstsq", "gallery:hilbert", "--target", "1"], "needs a table"],
  [
    ["lstsq", file("X1.csv", "u,v\n1,2\n,\n3,5\n4,1\n"), file("y1.csv", "y\n1\n2\n\n3\n")],
    "empty rows",
  ],
  [
    ["lstsq", file("X2.csv", ",u\n0,1\n2,3\n3,4\n"), file("y2.csv", ",y\n0,1\n1,2\n3,3\n")],
    'row 2 is "2"',
  ],
  [["solve", file("I.csv", "2,0\n0,2\n"), file("commas.csv", "1,5\n2,5\n")], "--b-decimal"],
])("%j is refused", async (args, words) => {
  expect(await krylov(args)).toMatchObject({ code: 2, err: expect.stringContaining(words) });
});
