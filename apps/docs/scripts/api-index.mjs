// The first page of the reference: the main names by task, and then the entry points.
import { CALLS } from "./call-pages.mjs";
import { page, table } from "./markdown.mjs";

const TASKS = {
  "Build a sparse matrix": "CsrMatrix MatrixBuilder CscMatrix CooMatrix diagonalMatrix",
  "Build a dense matrix": "DenseMatrix",
  "Fix boundary values": "applyDirichlet",
  "Combine matrices": "addMatrices multiplyMatrices scaleMatrix kron blockMatrix submatrix",
  "Measure a matrix or a vector": "dot norm matrixNorm isSymmetric diagonalOf",
  "Use products in place of entries": "functionOperator blockOperator checkAdjoint",
  "Read and write files": "readMatrix readVector writeMatrix parseMatrix serializeMatrix",
  "Factor a matrix": "cholesky ldl lu",
  "Build a preconditioner": "jacobi incompleteCholesky ilu amg",
  "Set threads and memory": "configure startThreads memoryUsage releaseMemory",
  "Catch a mistake in the input": "KrylovError",
  "Write a plugin": "defineSolver definePreconditioner defineFormat definePlugin registry",
};

/**
 * @param entryPoints Each has a `specifier`, a `page` and perhaps a `description`.
 * @param texts The Markdown of each entry point, by its page.
 */
export function apiIndex(entryPoints, texts) {
  const link = (name) => {
    const heading = new RegExp(`^### ${name}(\\(\\))?$`, "m");
    const home = entryPoints.find((entry) => heading.test(texts.get(entry.page)));
    if (!home) throw new Error(`The reference lists ${name}, which no package exports.`);
    return `[${name}](${home.page}.md#api-${name.toLowerCase()})`;
  };
  const subpaths = { bounds: "A priori bounds", kit: "Building blocks for plugins" };
  const holds = ({ page, description }) =>
    description ??
    subpaths[page.split("-").at(-1)] ??
    (page.endsWith("node") ? "What needs Node" : `The same as @krylov/${page.split("-").at(-1)}`);
  return page([
    "# Reference",
    "Each of the main calls has a page that lists all its options and the fields of its result.",
    table(
      ["To do this", "Call"],
      Object.entries(CALLS).map(([name, [task]]) => [task, `[${name}](calls/${name}.md)`]),
    ),
    "## Matrices, files and settings",
    table(
      ["To do this", "Use"],
      Object.entries(TASKS).map(([task, names]) => [task, names.split(" ").map(link).join(", ")]),
    ),
    "## Every export, by package",
    "`krylov` re-exports the main entry point of every package below but `benchmarks`, `mpi` and " +
      "`testing`. An export is described once, in the package that defines it.",
    table(
      ["Import from", "What it holds"],
      entryPoints.map((entry) => [`[${entry.specifier}](${entry.page}.md)`, holds(entry)]),
    ),
  ]);
}
