// Solves each case in the first argument for a known x, and prints the error and the steps.
import { distributeRows, startMpi } from "@krylov/mpi";
import * as krylov from "../../../krylov/dist/index.js";
import { readMatrix } from "../../../krylov/dist/node.js";
import { runFit } from "./fits.mjs";
import { problems, unit } from "./problems.mjs";
import { rowsOf, unevenRows } from "./rows.mjs";

const world = startMpi();

for (const given of JSON.parse(process.argv[2])) {
  const { problem, fit, file, even, serial, bias = 0, backend = "wasm", ...options } = given;
  krylov.configure({ backend });
  if (fit) {
    runFit(world, fit, options);
    continue;
  }
  const whole = file ? await readMatrix(file) : problems[problem]();
  const { offset, count } = world.share(whole.rows);
  const A = distributeRows(even ? rowsOf(whole, offset, offset + count) : unevenRows(whole, world));
  const length = (whole.field === "complex" ? 2 : 1) * whole.rows;
  const sizeOf = (i) => (problem === "columnUnits" ? 1 / unit(i) : 1);
  const known = Float64Array.from({ length }, (_, i) => sizeOf(i) * (2 + Math.sin(i * i)));
  const b = whole.multiply(known).map((value, i) => value + bias - (options.shift ?? 0) * known[i]);

  const result = krylov.solve(A, world.scatter(b, A.block.rows, A.field), options);
  const errors = world.gather(result.x).map((value, i) => (value - known[i]) / sizeOf(i));
  if (world.rank !== 0) continue;
  const constant = problem === "floating" ? errors[0] : 0;
  const { status, iterations, attempts, message } = result;
  console.log(
    JSON.stringify({
      status,
      message,
      iterations,
      error: errors.reduce((most, value) => Math.max(most, Math.abs(value - constant)), 0),
      plans: attempts?.map(({ method, preconditioner }) => `${method} ${preconditioner}`),
      serialIterations: serial
        ? krylov.solve(whole, b, { ...options, ...serial }).iterations
        : undefined,
    }),
  );
}
