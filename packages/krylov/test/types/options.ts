// Compiled by ../option-types.test.ts, and never run.
import { cg, createSolver, eigsh, gmres, ilu, jacobi, lstsq, solve, solveAsync } from "krylov";
import type { SolveOptions } from "krylov";

const [A, b] = [[[1]], [1]];

const solver = createSolver(A);
export const normal: number | undefined = solver.solve(b, { damp: 0.1 }).normalResidualNorm;
createSolver(A, { damp: 0.1 });
createSolver(A, { method: "gmres", restart: 20 }).solve(b, { restart: 50 });
solver.solveMany([b], { damp: 0.1, restart: 50 });
solve(A, b, { method: gmres, restart: 20 });
// @ts-expect-error A misspelt option of one solve
solver.solve(b, { dampp: 0.1 });
// @ts-expect-error A misspelt option of several solves
solver.solveMany([b], { restrat: 50 });
// @ts-expect-error An option of another method
solve(A, b, { method: "cg", restart: 20 });

solve(A, b, { preconditioner: "ilu", preconditionerOptions: { dropTolerance: 1e-3 } });
solve(A, b, { preconditioner: ilu, preconditionerOptions: { dropTolerance: 1e-3 } });
solve(A, b, { method: gmres, restart: 9, preconditioner: ilu, preconditionerOptions: {} });
solve(A, b, { method: cg, preconditioner: jacobi(A) });
solve(A, b, { preconditioner: (x, y) => y.set(x) });
export const kept: SolveOptions = { preconditioner: ilu, preconditionerOptions: { maxFill: 5 } };
export const passOn = (options?: SolveOptions) => solve(A, b, options);
solve(A, b, kept);
createSolver(A, kept);

// @ts-expect-error A misspelt option of a named preconditioner
solve(A, b, { preconditioner: "ilu", preconditionerOptions: { dropTol: 1e-3 } });
// @ts-expect-error The same beside a right one
solve(A, b, { preconditioner: "ilu", preconditionerOptions: { maxFill: 5, dropTol: 1e-3 } });
// @ts-expect-error The same with a named method
solve(A, b, { method: "cg", preconditioner: "jacobi", preconditionerOptions: { abs: true } });
// @ts-expect-error An option of another preconditioner
solve(A, b, { preconditioner: "jacobi", preconditionerOptions: { dropTolerance: 1e-3 } });
// @ts-expect-error A preconditioner that has no options
solve(A, b, { preconditioner: "cholesky", preconditionerOptions: { dropTolerance: 1e-3 } });
// @ts-expect-error A wrong kind of value
solve(A, b, { preconditioner: "ilu", preconditionerOptions: { dropTolerance: "small" } });
// @ts-expect-error Options for one that is already built
solve(A, b, { preconditioner: ilu(A), preconditionerOptions: { dropTolerance: 1e-3 } });
// @ts-expect-error A misspelt option in a fit
lstsq(A, b, { preconditioner: "icholNormal", preconditionerOptions: { dropTol: 1e-3 } });
// @ts-expect-error In a reusable solver
createSolver(A, { preconditioner: "ilu", preconditionerOptions: { dropTol: 1e-3 } });
// @ts-expect-error A misspelt option in eigsh
eigsh(A, 1, { preconditioner: "amg", preconditionerOptions: { blocksize: 3 } });

// @ts-expect-error A misspelt option of a preconditioner that is passed as a value
solve(A, b, { preconditioner: ilu, preconditionerOptions: { dropTol: 1e-3 } });
// @ts-expect-error The same in the asynchronous call
void solveAsync(A, b, { preconditioner: ilu, preconditionerOptions: { dropTol: 1e-3 } });
// @ts-expect-error The same in a fit
lstsq(A, b, { preconditioner: jacobi, preconditionerOptions: { abs: true } });
// @ts-expect-error The same in a reusable solver
createSolver(A, { preconditioner: ilu, preconditionerOptions: { dropTol: 1e-3 } });
