// One rank of krylov under mpirun.
import { openSync, readSync } from "node:fs";
import { join } from "node:path";
import { attachOperator, configure, withArena } from "@krylov/core";
import type { LinearOperator, Share } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import type { Library } from "../library.js";
import { finish, peakBytes, readRequest } from "./protocol.js";
import { repeat } from "./repeat.js";

/** What is used of `@krylov/mpi`, which nothing may depend on. */
interface Mpi {
  startMpi(): {
    rank: number;
    share(n: number): Share;
    max(value: number): number;
    gather(part: Float64Array): Float64Array;
  };
  distributeRows(rows: CsrMatrix): LinearOperator;
  distributedJacobi(A: LinearOperator): LinearOperator;
}

const request = readRequest();
if (!request.mpi) throw new Error("@krylov/mpi was not given to the runner");
const { startMpi, distributeRows, distributedJacobi } = (await import(request.mpi)) as Mpi;
const library =
  request.method === "auto" ? ((await import(request.library)) as Library) : undefined;
const world = startMpi();
configure({ threads: 1 });
const idleBytes = peakBytes();

function readPart<T extends Int32Array | Float64Array>(name: string, first: number, into: T): T {
  readSync(
    openSync(join(request.folder, name), "r"),
    into,
    0,
    into.byteLength,
    first * into.BYTES_PER_ELEMENT,
  );
  return into;
}

function ownRows({ offset, count }: Share): CsrMatrix {
  const pointers = readPart("pointers", offset, new Int32Array(count + 1));
  const [first, entries] = [pointers[0], pointers[count] - pointers[0]];
  return CsrMatrix.adopt({
    ...request,
    rows: count,
    rowPointers: pointers.map((pointer) => pointer - first),
    columnIndices: readPart("columns", first, new Int32Array(entries)),
    values: readPart("values", first, new Float64Array(entries)),
  });
}

/** The seconds of one call of a collective operation. */
function timeOf(operation: () => unknown, calls: number): number {
  world.max(0);
  const start = performance.now();
  for (let call = 0; call < calls; call++) operation();
  return world.max(performance.now() - start) / 1000 / calls;
}

const share = world.share(request.rows);
/** The automatic solve distributes the rows in each call, since the matrix remembers its checks. */
const rows = library && ownRows(share);
const A = distributeRows(rows ?? ownRows(share));
const b = readPart("b", share.offset, new Float64Array(share.count));
let ownBytes: number | undefined;
const solve = (): ReturnType<typeof cg> => {
  if (library && rows) return library.solve(distributeRows(rows), b, { rtol: request.rtol });
  const result = cg(A, b, {
    preconditioner: distributedJacobi(A),
    rtol: request.rtol,
    maxIterations: request.steps,
  });
  // Later calls would add only their garbage.
  ownBytes ??= world.max(peakBytes() - idleBytes);
  return result;
};
const { seconds, result } = await repeat(request, solve, world.max);

/** The rate of a product in which every entry of x comes from another rank, packing included. */
function haloBytesPerSecond(): number {
  const n = 2 ** 15;
  const { offset, count } = world.share(n);
  const rows = new Int32Array(count).map((_, row) => row);
  const columns = rows.map((row) => (offset + row + count) % n);
  const shift = distributeRows(CsrMatrix.fromTriplets(count, n, rows, columns, rows));
  return withArena((arena) => {
    const product = attachOperator(arena, shift);
    const [x, y] = [arena.float64(count), arena.float64(count)];
    return (8 * count) / timeOf(() => product.apply(x, y), 2000);
  });
}

const details = library
  ? undefined
  : {
      rows: request.rows,
      ownBytes: ownBytes ?? NaN,
      reductionSeconds: timeOf(() => world.max(0), 50_000),
      bytesPerSecond: haloBytesPerSecond(),
    };
const x = world.gather(result.x);
const { iterations, products } = result;
if (world.rank === 0)
  finish(request, () => x, { seconds, iterations, products, details, version: "Open MPI" });
