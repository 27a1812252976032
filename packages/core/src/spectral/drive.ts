import { Arena, KrylovError } from "@krylov/kernels";
import { agreeOnOptions } from "../driver/agreement.js";
import { waitForMemory } from "../driver/run.js";
import type { Work } from "../driver/run.js";
import { asDenseOperator } from "../matrix/row-array.js";
import { asOperator } from "../operator/input.js";
import type { LinearOperator, MatrixLike } from "../operator/types.js";
import { resolveOptions } from "../plugin/options.js";
import type { OptionSpecs } from "../plugin/options.js";
import { alone } from "../space/communicator.js";
import type {
  SpectralContext,
  SpectralDefinition,
  SpectralIteration,
  SpectralMethod,
} from "./method.js";
import { eigenOptions, svdOptions } from "./options.js";
import type { Which } from "./options.js";
import type { Columns, EigenResult, SvdResult } from "./result.js";
import { SpectralSession } from "./session.js";
import type { SpectralSettings } from "./session.js";

/** An automatic choice: in place of a search of its own, it tries plans until the session is over. */
export interface SpectralPolicy<Options, Matrix extends Columns = Columns> extends Omit<
  SpectralDefinition<Options, Matrix>,
  "iterate"
> {
  choose(session: SpectralSession, options: Options): Work<void>;
}

/** Throws unless A has k values. */
export function checkCount(name: string, A: LinearOperator, k: number, isSquare: boolean): void {
  const shape = `${A.rows}×${A.cols}`;
  if (isSquare && A.rows !== A.cols) {
    const message = `${name} needs a square matrix, and A is ${shape}. Use svds.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  const most = Math.min(A.rows, A.cols);
  if (!Number.isInteger(k) || k < 1 || k > most) {
    const shown = typeof k === "number" || k === undefined ? k : `this ${typeof k}`;
    const message = `k must be a whole number from 1 to ${most} for a ${shape} matrix, not ${shown}.`;
    throw new KrylovError("invalid-argument", message, { argument: "k" });
  }
}

function settingsOf(
  method: SpectralMethod,
  A: LinearOperator,
  k: number,
  given?: object,
): SpectralSettings {
  const { name, kind, definition } = method;
  const specs = { ...(kind === "svd" ? svdOptions : eigenOptions), ...method.options };
  const settings = resolveOptions(name, specs as OptionSpecs<SpectralSettings>, given);
  checkCount(name, A, k, kind === "eigen");
  if (definition.selections?.includes(settings.which as Which) === false) {
    const message = `${name} cannot find the values for which: "${settings.which}".`;
    throw new KrylovError("unsupported", message, { option: "which" });
  }
  return settings;
}

/** Runs a named method, and runs it again with more care if its answer fails the test. */
function* runNamed(
  session: SpectralSession,
  { name, definition }: SpectralMethod,
  settings: SpectralSettings,
): Work<void> {
  const plan = { method: name, reason: "The caller named it." };
  const iterate = (context: SpectralContext): SpectralIteration =>
    definition.iterate(context, settings);
  const { ending } = yield* session.attempt(plan, iterate);
  if (ending?.curable)
    yield* session.attempt(plan, iterate, { known: [], start: undefined, careful: true });
}

/** One computation of singular values or eigenvalues, which pauses after each step. */
export function* runSpectral(
  method: SpectralMethod,
  matrix: MatrixLike,
  k: number,
  options?: object,
): Work<SvdResult | EigenResult> {
  const source = (method.kind === "svd" ? asDenseOperator : asOperator)(matrix);
  const communicator = source.distribution?.communicator ?? alone;
  const settings = agreeOnOptions(communicator, () => ({
    k,
    ...settingsOf(method, source, k, options),
  }));
  const { choose } = method.definition as Partial<SpectralPolicy<object>>;
  const arena = new Arena();
  try {
    const session = new SpectralSession(arena, method, source, k, settings, choose !== undefined);
    const bases = 8 * (source.rows + source.cols) * (5 * k + 200);
    yield* waitForMemory(
      Math.min(2 * bases, (settings as { memoryBudget?: number }).memoryBudget ?? Infinity),
    );
    yield* session.pursue(choose?.(session, settings) ?? runNamed(session, method, settings));
    return session.report();
  } finally {
    arena.dispose();
  }
}
