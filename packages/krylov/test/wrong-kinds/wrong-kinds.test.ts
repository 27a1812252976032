// A caller without types passes anything. Each call must give the right result or a KrylovError.
import {
  configure,
  CooMatrix,
  createRandom,
  CscMatrix,
  CsrMatrix,
  DenseMatrix,
  KrylovError,
  toCsrMatrix,
} from "krylov";
import { afterAll, expect, test } from "vitest";
import { calls } from "./calls.js";

const before = configure();
afterAll(() => void configure(before));

/** Values that are right for few arguments or none. */
const JUNK = {
  undefined: () => undefined,
  null: () => null,
  true: () => true,
  NaN: () => NaN,
  "-1.5": () => -1.5,
  "2n": () => 2n,
  '"2"': () => "2",
  '"1234"': () => "1234",
  symbol: () => Symbol("junk"),
  function: () => () => "junk",
  "{}": () => ({}),
  "bare object": () => Object.create(null),
  promise: () => Promise.resolve(1),
  set: () => new Set([1, 2, 3, 5]),
  buffer: () => new ArrayBuffer(32),
  "[strings]": () => ["a", "b", "c", "d"],
  "[nulls]": () => [null, null, null, null],
  "[holes]": () => new Array(4),
  "[bigints]": () => new BigInt64Array(4),
  "[[ragged]]": () => [[1, 2], [3], [], 4],
  vector: () => [1, 2, 3, 5],
  matrix: () => DenseMatrix.identity(4),
};

/** The same matrix or vector in other forms. */
function formsOf(value) {
  if (value instanceof CsrMatrix || value instanceof DenseMatrix) {
    const csr = toCsrMatrix(value);
    const dense = DenseMatrix.fromCsr(csr);
    const formats = { csr, dense, csc: CscMatrix.fromMatrix(csr), coo: CooMatrix.fromMatrix(csr) };
    return Object.entries(formats).flatMap(([name, A]) => [
      [name, A],
      [`cloned ${name}`, structuredClone(A)],
      [`JSON ${name}`, JSON.parse(JSON.stringify(A))],
    ]);
  }
  if (!Array.isArray(value) || !value.every(Number.isInteger)) return [];
  const like = { ...value, length: value.length };
  return Object.entries({
    Float32Array: Float32Array.from(value),
    Int32Array: Int32Array.from(value),
    like,
  });
}

function kindOf(value) {
  if (typeof value !== "object" || value === null)
    return Number.isNaN(value) ? "NaN" : typeof value;
  if (typeof value.apply === "function") return "matrix";
  if (typeof value[0] === "number" && "length" in value)
    return [...value].every(Number.isFinite) ? "vector" : "junk";
  return [Object.prototype, null].includes(Object.getPrototypeOf(value)) ? "object" : "junk";
}

/** A result as plain data with five digits, in which matrices of all formats look alike. */
function digest(value, depth = 0) {
  if (typeof value === "number") return Math.abs(value) < 1e-7 ? 0 : Number(value.toPrecision(5));
  if (typeof value === "boolean") return value;
  if (Object(value) !== value || depth > 4) return typeof value === "string" ? "" : typeof value;
  if (value.rowPointers && !value.apply) return digest(toCsrMatrix(value));
  if (typeof value.apply === "function" && value.cols >= 0) {
    const width = value.field === "complex" ? 2 : 1;
    const x = Float64Array.from({ length: width * value.cols }, (_, i) => 1 + i * i);
    const y = new Float64Array(width * value.rows);
    return digest(value.apply(x, y) ?? y);
  }
  if (ArrayBuffer.isView(value) || Array.isArray(value))
    return Array.from(value, (item) => digest(item, depth + 1));
  // The format of a matrix may change the plan, but not the answer.
  if ("converged" in value) return digest([value.converged, value.x ?? value.values]);
  return Object.values(value).map((field) => digest(field, depth + 1));
}

async function outcomeOf(call, args) {
  try {
    return JSON.stringify(digest(await call(...args)));
  } catch (error) {
    return error;
  }
}

/** Arguments for which a value of another kind has a meaning of its own, tested elsewhere. */
const OTHER_MEANINGS = [
  /\.multiply #0 vector/,
  /^parse\w+ #0 (".*"|buffer)/,
  /^serializeMatrix #0 (cloned |JSON )?dense: \[/,
  /^dense\.set #2 NaN/,
  /^\w+\.apply\w* #1 \[(strings|nulls|holes|\[ragged\])\]: \[/,
  /^(mcgls|multiLeastSquares|solver\.solveMany|reorthogonalize|DenseMatrix\.(adopt|from)) #\d matrix: \[/,
  /^(clusteredSpectrum|projectOut|builder\.add\w+) #\d vector: \[/,
  /^(applyDirichlet|pressureRhs|solvePressure\w*) #\d -1.5: \[/,
  /^(ssorOmega #0 set|submatrix #\d (\{\}|bare object)): [[\d]/,
  // A function stands for A. This one writes nothing, and the result says that it failed.
  /#0 function: \[false,/,
];

/** These refuse even the valid call: constructors are not for callers. */
const REFUSED = /^new \w+Matrix$/;

const random = createRandom(23);
/** All methods of a kind share one driver, so each gets a seeded part of the values. */
const isTried = (call) => !call.kind || random.uniform() < 0.25;

test.each(calls)("%s", async (name, call, makeArguments) => {
  const valid = makeArguments();
  const expected = await outcomeOf(call, valid);
  const faults = expected instanceof Error && !REFUSED.test(name) ? [`${name}: ${expected}`] : [];
  for (let position = 0; position < valid.length; position++) {
    const replaced = (value) => outcomeOf(call, makeArguments().with(position, value));
    const isFine = (outcome, ...right) =>
      outcome instanceof KrylovError || (typeof outcome === "string" && right.includes(outcome));
    const note = (label, outcome) => {
      const fault = `${name} #${position} ${label}: ${String(outcome).slice(0, 70)}`;
      if (!OTHER_MEANINGS.some((pattern) => pattern.test(fault))) faults.push(fault);
    };
    // An optional argument may be left out, and a value that means nothing may count as absent.
    const byDefault = await replaced(undefined);
    const isOptional = position >= call.length || !/null|undefined/.test(String(byDefault));
    for (const [label, make] of Object.entries(JUNK).filter(() => isTried(call))) {
      const outcome = await replaced(make());
      const isSameKind = kindOf(make()) === kindOf(valid[position]) && kindOf(make()) !== "junk";
      const allowed = [
        expected,
        isOptional && byDefault,
        isSameKind && !/null/.test(outcome) && outcome,
      ];
      if (!isFine(outcome, ...allowed)) note(label, outcome);
    }
    let isTaken = false;
    for (const [label, form] of isTried(call) ? formsOf(makeArguments()[position]) : []) {
      const outcome = await replaced(form);
      // Wherever a matrix is taken, so are the copies of it that follow it in the list.
      const isCopy = /^(cloned|JSON)/.test(label);
      if (!isCopy) isTaken = outcome === expected;
      if (isCopy && isTaken ? outcome !== expected : !isFine(outcome, expected))
        note(label, outcome);
    }
  }
  expect(faults.length, faults.join("\n")).toBe(0);
});
