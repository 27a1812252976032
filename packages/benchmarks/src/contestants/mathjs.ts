// mathjs has no iterative solver, so its user calls the sparse LU.
import * as math from "mathjs";
import { finish, readCsr, readDoubles, readRequest } from "./protocol.js";
import { repeat } from "./repeat.js";
import { toMathjs } from "@krylov/sparse";

const request = readRequest();
const A = toMathjs(readCsr(request), math) as math.Matrix;
const b = Array.from(readDoubles(request.folder, "b"));
/** Approximate minimum degree on A + Aᵀ, and partial pivoting. */
const [ORDERING, PIVOT_THRESHOLD] = [1, 1];

const { seconds, result } = await repeat(request, () =>
  math.lusolve(A, b, ORDERING, PIVOT_THRESHOLD),
);
const answer = (): number[] => result.toArray().flat() as number[];
finish(request, answer, { seconds, version: `mathjs ${math.version}` });
