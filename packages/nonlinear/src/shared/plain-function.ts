import { KrylovError } from "@krylov/core";
import type { NonlinearProblem } from "@krylov/core";
import { asSystem, checkVector } from "@krylov/core/internal";

export interface PlainPoint {
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  readonly value: number;
  readonly isFinite: boolean;
}

/** A checked f and its checked start, for a `user` that works on ordinary arrays without the driver. */
export function plainFunction(
  user: string,
  f: NonlinearProblem,
  x0: ArrayLike<number>,
): { start: PlainPoint; at: (x: Float64Array) => PlainPoint } {
  const system = asSystem(f);
  checkVector(x0, "x", x0?.length);
  const at = (x: Float64Array): PlainPoint => {
    const gradient = new Float64Array(x.length);
    const value = system.evaluate(x.slice(), gradient);
    if (typeof value !== "number") {
      const message = `${user} needs the value of f, but f returned no number.`;
      throw new KrylovError("invalid-argument", message, { argument: "f" });
    }
    return {
      x,
      gradient,
      value,
      isFinite: Number.isFinite(value) && gradient.every(Number.isFinite),
    };
  };
  const start = at(new Float64Array(x0));
  checkVector(start.gradient, "At x, gradient", x0.length);
  if (!start.isFinite)
    throw new KrylovError("non-finite", `At x, f is ${start.value}.`, { argument: "x" });
  return { start, at };
}
