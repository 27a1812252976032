// A valid call of every public function and method. Most follow from the names of the parameters.
import * as k from "krylov";

const rows = () => [
  [4, -1, -1, 0],
  [-1, 5, 0, -1],
  [-1, 0, 6, -1],
  [0, -1, -1, 7],
];
const A = () => k.CsrMatrix.fromArray(rows());
const dense = () => k.DenseMatrix.fromArray(rows());
const b = () => [1, 2, 3, 5];
const out = () => new Float64Array(4);
const f = () => (x, gradient) => {
  for (let i = 0; i < x.length; i++) gradient[i] = 2 * (x[i] - i);
  return x.reduce((sum, value, i) => sum + (value - i) ** 2, 0);
};
const text = () => "%%MatrixMarket matrix array real general\n2 1\n1\n2\n";
const process = () => k.golubKahan(A(), 3);
const run = () => k.cg(A(), b(), { coefficients: true, history: true });
const summary = { name: "mine", summary: "A test" };

const each = (names, make) => names.split(" ").map((name) => [name, make]);
const BY_PARAMETER = new Map([
  ...each("A B K matrix", A),
  ...each("b x y v x0 diagonal factors weights values previous", b),
  ...each("n size rows cols", () => 4),
  ...each("k steps factor shift seed power kind", () => 2),
  ...each("level tau mu sigmaEstimate", () => 0.25),
  ...each("options settings", () => ({})),
  ...each("U", dense),
  ["field", () => "real"],
  ["offset", () => 1],
  ["f", f],
  ["data", text],
  ["input", () => new Blob([text()])],
  ["process", process],
  ["run", run],
  ["plugins", () => [k.symmetricPlugin]],
]);

const definition = (parts) => () => [{ ...summary, ...parts }];
const iterate = function* () {};
const density = () => [[1, 2, 3, 4, 5, 6, 7, 8, 9], { grid: [3, 3] }];
const pressure = () => [density()[0], [1, -1, 0, 0, 0, 0, 0, 0, 0], density()[1]];

/** The calls whose arguments do not follow from their names. */
const SPECIAL = {
  applyDirichlet: () => [A(), b(), [0], [1]],
  asOperator: () => [A()],
  bandedToeplitz: () => [4, [1, 2, 1]],
  blockMatrix: () => [
    [
      [A(), null],
      [A(), A()],
    ],
  ],
  blockOperator: () => [
    [
      [A(), null],
      [A(), A()],
    ],
  ],
  clusteredSpectrum: () => [[{ from: 1, to: 2, count: 2 }]],
  coarseGridStart: () => [k.poisson2d(1), [1, 2, 3, 4, 5, 6, 7, 8, 9], 3],
  conjugateGramSchmidt: () => [A(), [b(), [1, 0, 0, 0]]],
  constrainedLeastSquares: () => [A(), b(), [[1, 1, 1, 1]], [1], {}],
  defineBenchmark: definition({ cases: [] }),
  defineEigen: definition({ iterate }),
  defineFile: definition({ detect: () => false, read: () => ({}) }),
  defineFormat: definition({ fromCsr: A }),
  defineLeastSquares: definition({ iterate }),
  defineNonlinear: definition({ iterate }),
  defineOperator: definition({ create: A }),
  definePlugin: () => [{ name: "mine", entries: [] }],
  definePreconditioner: definition({ setUp: () => ({}) }),
  defineProblem: definition({ create: () => ({ A: A() }) }),
  defineSolver: definition({ iterate }),
  defineSvd: definition({ iterate }),
  doubleSingularValueMatrix: () => [8],
  entriesOf: () => [A()],
  euclideanErrorEstimate: () => [k.cgls(A(), b(), { errorEstimate: true }), 0.5],
  filterSpuriousValues: () => [k.lanczos(A(), 3), {}],
  fromMathjs: () => [{ size: () => [4, 4], toJSON: () => ({ data: rows() }) }],
  fromMlMatrix: () => [{ rows: 4, columns: 4, get: (i, j) => rows()[i][j] }],
  functionOperator: () => [(x, y) => y.set(x), { rows: 4 }],
  implicitRestart: () => [process(), [1]],
  kernelOperator: () => [{ rows: 4, cols: 4, attach: () => ({ apply: (x, y) => y.set(x) }) }],
  matrixNorm: () => [A(), "one"],
  mcgls: () => [A(), [b()], {}],
  multiLeastSquares: () => [A(), [b()], {}],
  neumannCosineProblem: () => [4, [1, 2]],
  pressureOperator: density,
  projectedTsvd: () => [A(), b(), { steps: 3 }],
  pressureRhs: density,
  productOperator: () => [A(), A()],
  projectOut: () => [b(), [[1, 1, 1, 1]], {}],
  refineBounds: () => [k.ritzErrorBounds(process())],
  reorthogonalize: () => [k.DenseMatrix.identity(4, 1), b(), {}],
  solvePressure: pressure,
  solvePressureAsync: pressure,
  ssorOmega: () => [[4, 4], {}],
  stackedOperator: () => [A(), A()],
  strongWolfeLineSearch: () => [f(), b(), [-1, -1, -1, -2], {}],
  submatrix: () => [A(), [0, 1], [1, 2]],
  sumOperator: () => [A(), A()],
  toMathjs: () => [A(), { sparse: () => ({ constructor: { fromJSON: (json) => json } }) }],
  toMlMatrix: () => [A(), { zeros: () => ({ set() {} }) }],
};

/** The tools of a method's own code, which run on every step or call and trust their caller. */
const UNCHECKED = [
  "Arena",
  "SpaceOperator",
  "VectorSpace",
  "attachOperator",
  "resolveOptions",
  "withArena",
];

const BY_KIND = {
  solver: () => [A(), b(), {}],
  "least-squares": () => [A(), b(), {}],
  preconditioner: () => [A(), {}],
  svd: () => [A(), 2, {}],
  eigen: () => [A(), 2, {}],
  nonlinear: () => [k.minimalSurfaceProblem(2), [0, 0], {}],
};

function byParameters(name, call) {
  const list = /\(([^]*?)\) *(\{|=>)/.exec(String(call))[1].replace(/\[.*?\]|\(.*?\)/g, "");
  const parameters = list
    .split(",")
    .map((part) => /\w*/.exec(part.trim())[0])
    .filter(Boolean);
  return () =>
    parameters.map((parameter) => {
      if (BY_PARAMETER.has(parameter)) return BY_PARAMETER.get(parameter)();
      throw new Error(
        `Add a valid call of ${name}, whose parameter ${parameter} is unknown, to SPECIAL.`,
      );
    });
}

const functions = Object.entries(k)
  .filter(([name, value]) => typeof value === "function" && !UNCHECKED.includes(name))
  .filter(([, value]) => !String(value).startsWith("class"))
  .map(([name, call]) => [
    name,
    call,
    SPECIAL[name] ?? BY_KIND[call.kind] ?? byParameters(name, call),
  ]);

/** The methods of what `make` returns. One that returns nothing is judged by what it changed. */
const methods = (owner, make, table) =>
  Object.entries(table).map(([name, args]) => {
    const call = (...given) => {
      const object = make();
      try {
        const result = object[name](...given);
        return result === undefined || result === object
          ? [object.build?.() ?? object, name.startsWith("apply") && given[1]]
          : result;
      } finally {
        object.dispose?.();
      }
    };
    return [`${owner}.${name}`, call, args];
  });

const matrixMethods = {
  apply: () => [b(), out()],
  applyAdjoint: () => [b(), out()],
  column: () => [1],
  get: () => [1, 1],
  getComplex: () => [1, 1],
  multiply: () => [A()],
  row: () => [1],
};
const fields = (matrix) => () => [{ ...matrix() }];
const csc = () => k.CscMatrix.fromMatrix(A());
const coo = () => k.CooMatrix.fromMatrix(A());
const local = () => [
  [1, 2],
  [3, 4],
];

/** Triples of a name, a function, and a maker of valid arguments. */
export const calls = [
  ...functions,
  ...["CsrMatrix", "CscMatrix", "CooMatrix", "DenseMatrix"].map((name) => [
    `new ${name}`,
    (...given) => new k[name](...given),
    () => [4, 4],
  ]),
  ["new MatrixBuilder", (...given) => new k.MatrixBuilder(...given).build(), () => [4, 4, "real"]],
  ...methods("CsrMatrix", () => k.CsrMatrix, {
    adopt: fields(A),
    from: fields(A),
    fromArray: () => [rows()],
    fromTriplets: () => [4, 4, [0, 1, 2, 3], [3, 2, 1, 0], b(), "real"],
  }),
  ...methods("CscMatrix", () => k.CscMatrix, { from: fields(csc), fromMatrix: () => [A()] }),
  ...methods("CooMatrix", () => k.CooMatrix, { from: fields(coo), fromMatrix: () => [A()] }),
  ...methods("DenseMatrix", () => k.DenseMatrix, {
    adopt: fields(dense),
    from: fields(dense),
    fromArray: () => [rows(), "real"],
    fromColumns: () => [rows(), "real"],
    fromCsr: () => [A()],
    identity: () => [4, 4, "real"],
    zeros: () => [4, 4, "real"],
  }),
  ...methods("csr", A, matrixMethods),
  ...methods("csc", csc, matrixMethods),
  ...methods("coo", coo, matrixMethods),
  ...methods("dense", dense, { ...matrixMethods, set: () => [1, 1, 2] }),
  ...methods("builder", () => new k.MatrixBuilder(4), {
    add: () => [1, 1, 2],
    addBlock: () => [[0, 1], [2, 3], local()],
    addElement: () => [[0, 1], local()],
  }),
  ...methods("solver", () => k.createSolver(A(), { method: "cg" }), {
    solve: () => [b(), {}],
    solveMany: () => [[b(), b()], {}],
  }),
  ...methods("jacobi", () => k.jacobi(A()), { apply: matrixMethods.apply, refresh: () => [A()] }),
  ...methods("operator", () => k.sumOperator(A(), A()), { apply: matrixMethods.apply }),
  ...methods("pca", () => k.pca(A(), 2), { transform: () => [A()] }),
  ...methods("registry", () => k.createRegistry([k.densePlugin]), {
    get: () => ["format", "dense"],
    list: () => ["format"],
    use: () => [k.sparsePlugin],
  }),
];
