// What a caller may have meant by an unknown word.

/** Other libraries' words, in lower case and without separators, and ours in order of preference. */
type Glossary = readonly (readonly [theirs: string, ours: string])[];

/** From SciPy, MATLAB, PETSc, R and scikit-learn. */
const OPTIONS: Glossary = [
  ["tol tolerance reltol relativetolerance eps epsilon btol gtol", "rtol tolerance"],
  ["abstol absolutetolerance", "atol"],
  ["maxiter maxit maxits maxiters itmax iterlim iterations niter", "maxIterations"],
  ["sigma", "shift"],
  ["initialguess guess initial init xinit v0 start startvector initialvector", "x0 start"],
  ["m", "mass preconditioner"],
  ["b", "mass"],
  ["m1 minv pc precond psolve", "preconditioner"],
  ["callback monitor outputfcn", "onIteration"],
  ["resvec", "history"],
  ["lambda alpha ridge regularization", "damp"],
  ["w sampleweight", "weights"],
  ["solver algorithm", "method"],
  ["ncv subspacedimension", "basisSize restart"],
  ["returneigenvectors returnsingularvectors computeuv", "vectors"],
  ["randomstate rng", "seed"],
  ["droptol", "dropTolerance"],
];

const NAMES: Glossary = [
  ["pcg conjugategradient conjugategradients", "cg"],
  ["lgmres gcrotmk fgmres", "gmres"],
  ["cgs bcgs bicgstabl tfqmr", "bicgstab"],
  ["ichol icc ic ic0", "incompleteCholesky"],
  ["spilu ilu0 ilut", "ilu"],
  ["splu superlu umfpack", "lu"],
  ["chol cholmod", "cholesky"],
  ["spsolve mldivide", "direct"],
  ["multigrid gamg", "amg"],
  ["diagonal diag", "jacobi"],
  ["arpack lanczos", "laneig irlba"],
  ["propack", "lansvd"],
];

const plain = (word: string): string => word.slice(0, 100).toLowerCase().replace(/[-_ ]/g, "");

/** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const changed = rows[i][j] + (a[i] === b[j] ? 0 : 1);
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? rows[i - 1][j - 1] + 1 : Infinity;
      next.push(Math.min(next[j] + 1, rows[i][j + 1] + 1, changed, swapped));
    }
    rows.push(next);
  }
  return rows[a.length][b.length];
}

function suggest(word: string, known: readonly string[], glossary: Glossary): string | undefined {
  const typed = plain(word);
  const [, ours = ""] = glossary.find(([theirs]) => theirs.split(" ").includes(typed)) ?? [];
  const translated = ours.split(" ").find((name) => known.includes(name));
  let best: string | undefined;
  let least = translated ? 0.25 : Infinity;
  for (const candidate of known) {
    const other = plain(candidate);
    const [short, long] = other.length < typed.length ? [other, typed] : [typed, other];
    const abbreviates = short !== long && short.length > 3 && long.startsWith(short);
    const distance = abbreviates
      ? 0.5 + (long.length - short.length) / 1000
      : editDistance(typed, other);
    // Two words are near if at most a third of the longer one is wrong.
    if (distance < least && 3 * distance <= long.length) [best, least] = [candidate, distance];
  }
  return best ?? translated;
}

/** The known option that `word` stands for, or nothing if none is near. */
export function suggestOption(word: string, known: readonly string[]): string | undefined {
  return suggest(word, known, OPTIONS);
}

/** The known entry of a registry that `word` stands for, or nothing if none is near. */
export function suggestName(word: string, known: readonly string[]): string | undefined {
  return suggest(word, known, NAMES);
}
