import { Arena, KrylovError } from "@krylov/kernels";
import { Monitor } from "../driver/monitor.js";
import type { Run } from "../driver/run.js";
import { timesPower } from "../driver/scaling.js";
import type { Ending } from "../linear/step.js";
import { checkVector } from "../operator/input.js";
import type { OperatorFunction } from "../operator/types.js";
import { resolveOptions } from "../plugin/options.js";
import type { OptionSpecs } from "../plugin/options.js";
import { VectorSpace } from "../space/vector-space.js";
import { Evaluator } from "./evaluator.js";
import type { NonlinearEntry, NonlinearIteration, NonlinearPoint } from "./method.js";
import { nonlinearOptions } from "./options.js";
import type { NonlinearOptions } from "./options.js";
import { asSystem } from "./problem.js";
import type { NonlinearProblem } from "./problem.js";
import { Rescaling } from "./rescaling.js";
import type { RescalingRights } from "./rescaling.js";
import { describe } from "./result.js";
import type { MinimizeResult } from "./result.js";
import { Verifier } from "./verify.js";

type Settings = NonlinearOptions & { rtol: number; atol: number } & Record<string, unknown>;

/** The state of a run. `point` is the driver's own copy of the last usable iterate. */
interface Job {
  readonly space: VectorSpace;
  readonly evaluator: Evaluator;
  readonly monitor: Monitor;
  readonly settings: Settings;
  point: NonlinearPoint;
}

const STILL_FALLING =
  "The gradient is small, but f goes on falling: it seems to be unbounded below.";
const WRONG_GRADIENT =
  "The gradient is small, but f is lower nearby, so the two disagree. Test the gradient with checkGradient.";

function gradientNorm({ space, settings, point }: Job): number {
  return settings.norm === "infinity" ? space.largest(point.gradient) : space.norm(point.gradient);
}

/** Starts the method from the present point, with another preconditioner if one is given. */
type Start = (preconditioner?: OperatorFunction) => NonlinearIteration;

/** Steps a method until its iterate passes the test, or else tells why not. */
function* follow(job: Job, start: Start, rescaling?: Rescaling): Run<Ending | undefined> {
  const { space, evaluator, monitor, settings } = job;
  const { exponent } = evaluator;
  const firstNorm = gradientNorm(job);
  const target = (): number => {
    const size =
      settings.criterion === "value"
        ? timesPower(1, -exponent) + Math.abs(job.point.value)
        : firstNorm;
    return Math.max(settings.rtol * size, timesPower(settings.atol, -exponent));
  };
  const verifier =
    settings.verify && evaluator.hasValue ? new Verifier(space, evaluator, job.point) : undefined;
  // The gradient of conjugate gradients can stay above its best for about n steps.
  const patience = Math.max(200, 2 * space.dimension);
  const best = { norm: firstNorm, value: job.point.value, iteration: 0 };
  let other = evaluator.createPoint();

  let steps = start();
  /** Why the method cannot go on. */
  let stuck: Ending | undefined;

  for (let norm = firstNorm; ;) {
    const { iterations } = monitor;
    const interruption = monitor.interruption();
    if (!interruption && iterations - best.iteration > patience) stuck ??= { status: "stagnation" };
    const isSmall = norm <= target();
    const isSettled = isSmall && (rescaling?.accepts(job.point, iterations) ?? true);
    const scaling =
      !isSettled && !interruption && rescaling?.change(job.point, iterations, stuck !== undefined);
    if (scaling) [steps, stuck, best.iteration] = [start(scaling), undefined, iterations];
    // Where no step gains even in the right units, rounding in f keeps the scaled test from passing.
    const passes =
      isSettled || (isSmall && stuck?.status === "stagnation" && rescaling?.isNear(job.point));
    if (passes && !verifier?.keepsFalling(job.point, other.x)) {
      const isWrong = verifier?.contradictsGradient(job.point);
      return isWrong ? { status: "breakdown", message: WRONG_GRADIENT } : undefined;
    }
    if (interruption === "stopped") return { status: interruption };
    const giveUp = (ending: Ending): Ending =>
      passes ? { ...ending, message: STILL_FALLING } : ending;
    if (interruption) return giveUp({ status: interruption });
    if (stuck) return giveUp(stuck);

    const next = steps.next();
    if (next.done) {
      if (!rescaling) return giveUp(next.value);
      stuck = next.value;
      continue;
    }
    space.copy(other.x, next.value);
    if (!evaluator.recall(other)) return giveUp({ status: "non-finite" });
    [job.point, other] = [other, job.point];
    norm = gradientNorm(job);
    if (norm < best.norm || job.point.value < best.value) best.iteration = monitor.iterations;
    best.norm = Math.min(best.norm, norm);
    best.value = Math.min(best.value, job.point.value);
    yield monitor.step(timesPower(norm, exponent), () => space.toArray(job.point.x));
  }
}

/** Evaluates the start, and refuses a problem that lacks what the call needs. */
function begin(method: NonlinearEntry, { evaluator, settings, point }: Job): void {
  if (!evaluator.hasValue && (method.definition.needsValue || settings.criterion === "value")) {
    const user = method.definition.needsValue ? method.name : 'criterion: "value"';
    const message = `${user} needs the value of f, but f returned no number. For g(x) = 0 alone, use nonlinearGcg.`;
    throw new KrylovError("invalid-argument", message, { argument: "f" });
  }
  if (evaluator.recall(point)) return;
  const index = point.gradient.findIndex((entry) => !Number.isFinite(entry));
  const fault =
    index < 0 ? `f is ${point.value}` : `gradient[${index}] is ${point.gradient[index]}`;
  const place = { argument: "x0", ...(index >= 0 && { index }) };
  throw new KrylovError(
    "non-finite",
    `At x0, ${fault}. Start where f and its gradient are finite.`,
    place,
  );
}

/** One run of a nonlinear method, which pauses after each step. Only the automatic call has `rights`. */
export function* runNonlinear(
  method: NonlinearEntry,
  problem: NonlinearProblem,
  x0: ArrayLike<number>,
  options?: object,
  rights?: RescalingRights,
): Run<MinimizeResult> {
  const { name, definition } = method;
  const specs = { ...nonlinearOptions, ...method.options } as OptionSpecs<Settings>;
  const settings = resolveOptions(name, specs, options);
  const system = asSystem(problem);
  checkVector(x0, "x0", x0?.length);
  if (method.requires.entries && !system.jacobian && !system.block) {
    const message = `${name} needs the entries of the Jacobian, and f has no jacobian.`;
    throw new KrylovError("missing-entries", message, { argument: "f" });
  }

  const arenas = [new Arena()];
  const monitor = new Monitor(settings, Math.max(10_000, 20 * x0.length));
  try {
    const space = new VectorSpace(arenas[0], x0.length);
    const point = { x: space.from(x0), gradient: space.create(), value: NaN };
    const evaluator = new Evaluator(space, system, point.x);
    const { exponent, hasValue } = evaluator;
    const job: Job = { space, evaluator, monitor, settings, point };
    begin(method, job);
    monitor.history?.push(timesPower(gradientNorm(job), exponent));

    const details = {};
    const start: Start = (preconditioner) => {
      for (const arena of arenas.splice(1)) arena.dispose();
      const createArena = (): Arena => arenas[arenas.push(new Arena(space.arena.backend)) - 1];
      const own = space.within(createArena());
      const { x, gradient, value } = job.point;
      return definition.iterate(
        {
          space: own,
          start: { x: own.from(x), gradient: own.from(gradient), value },
          hasValue,
          exponent,
          system,
          evaluate: (at) => evaluator.evaluate(at),
          createPoint: () => evaluator.createPoint(own),
          createArena,
          details,
        },
        preconditioner ? { ...settings, preconditioner } : settings,
      );
    };
    const ending = yield* follow(job, start, rights && new Rescaling(evaluator, point, rights));
    const norm = timesPower(gradientNorm(job), exponent);
    return {
      x: space.toArray(job.point.x),
      value: timesPower(job.point.value, exponent),
      gradientNorm: norm,
      converged: !ending,
      status: ending?.status ?? "converged",
      message: describe(name, monitor.iterations, norm, ending),
      iterations: monitor.iterations,
      evaluations: evaluator.count,
      method: name,
      ...(monitor.history && { history: monitor.history }),
      ...(Object.keys(details).length > 0 && { details }),
    };
  } finally {
    monitor.close();
    for (const arena of arenas) arena.dispose();
  }
}
