import { MatrixBuilder, solve } from "krylov";
import type { CsrMatrix, SolveOptions } from "krylov";
import { timed } from "./example.js";
import type { Example } from "./example.js";

// #region system
/** Heat flow between the cells of an n×n plate, whose right edge is held at zero. */
function conduction(n: number, conductivity: Float64Array): CsrMatrix {
  const builder = new MatrixBuilder(n * n);
  const link = (p: number, q: number): void => {
    const c = 2 / (1 / conductivity[p] + 1 / conductivity[q]);
    builder.add(p, p, c).add(q, q, c).add(p, q, -c).add(q, p, -c);
  };
  for (let p = 0; p < n * n; p++) {
    if (p + n < n * n) link(p, p + n);
    if (p % n < n - 1) link(p, p + 1);
    else builder.add(p, p, 2 * conductivity[p]);
  }
  return builder.build();
}

const METHODS: Record<string, SolveOptions> = {
  Automatic: {},
  "cg alone": { method: "cg" },
  "cg, incomplete Cholesky": { method: "cg", preconditioner: "incompleteCholesky" },
  "cg, multigrid": { method: "cg", preconditioner: "amg" },
};
// #endregion system

const inWall = (x: number, y: number): boolean =>
  (Math.abs(x - 0.35) < 0.03 && y < 0.75) || (Math.abs(x - 0.68) < 0.03 && y > 0.25);
const inHeater = (x: number, y: number): boolean => Math.hypot(x - 0.16, y - 0.2) < 0.08;

const ISOTHERMS = 16;

export const example: Example = {
  controls: {
    n: { label: "Cells along a side", min: 40, max: 240, step: 20, start: 160 },
    contrast: { label: "Walls insulate by", min: 1, max: 1000, step: 1, start: 1000, unit: "×" },
    method: { label: "Method", choices: Object.keys(METHODS), start: 0 },
  },
  run({ n, contrast, method }) {
    const onGrid = (f: (x: number, y: number) => number): Float64Array =>
      new Float64Array(n * n).map((_, p) => f(((p % n) + 0.5) / n, (Math.floor(p / n) + 0.5) / n));
    const A = conduction(
      n,
      onGrid((x, y) => (inWall(x, y) ? 1 / contrast : 1)),
    );
    const b = onGrid((x, y) => (inHeater(x, y) ? 1 / n ** 2 : 0));
    const [result, time] = timed(() => solve(A, b, Object.values(METHODS)[method]));

    const hottest = result.x.reduce((a, value) => Math.max(a, value));
    const bands = result.x.map((value) => Math.round((ISOTHERMS * value) / hottest) / ISOTHERMS);
    const plate = onGrid((x, y) => (inHeater(x, y) ? 1 : inWall(x, y) ? 0.15 : 0.6));
    const preconditioner = result.attempts?.at(-1)?.preconditioner;
    return {
      pictures: [
        { caption: "Heater and walls", values: plate },
        { caption: "Temperature", values: bands, palette: "heat" },
      ],
      figures: {
        Unknowns: A.rows.toLocaleString("en"),
        Method: preconditioner
          ? `${result.method}, ${preconditioner}`
          : Object.keys(METHODS)[method],
        Status: result.status,
        Steps: String(result.iterations),
        Residual: result.relativeResidual.toExponential(1),
        Time: time,
      },
    };
  },
};
