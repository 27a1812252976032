import { KrylovError } from "@krylov/kernels";
import { resolveOptions } from "../plugin/options.js";
import type { OptionSpecs } from "../plugin/options.js";
import type { LinearMethod } from "./method.js";
import { solverOptions } from "./options.js";
import type { Settings } from "./options.js";

const allSpecs = new WeakMap<LinearMethod, OptionSpecs<Settings>>();

/** Checks the options of a method, and fills in the defaults. */
export function settingsOf(method: LinearMethod, given: object | undefined): Settings {
  const { name, kind, definition, supports } = method;
  let specs = allSpecs.get(method);
  if (!specs) {
    specs = {
      ...(method.fitting?.options ?? solverOptions),
      ...method.options,
    } as OptionSpecs<Settings>;
    allSpecs.set(method, specs);
  }
  const settings = resolveOptions(name, specs, given);
  const refuse = (option: string, reason: string): never => {
    throw new KrylovError("unsupported", `${name} does not take ${option}: ${reason}.`, { option });
  };
  if (settings.preconditioner && !supports.preconditioner)
    refuse("preconditioner", "it has no preconditioned form");
  if (settings.damp && definition.damping === "none") refuse("damp", "use lsqr");
  if (!definition.errorNorm && (settings.errorTolerance !== undefined || settings.errorEstimate)) {
    const option = settings.errorEstimate ? "errorEstimate" : "errorTolerance";
    refuse(option, `it cannot estimate its error, as ${kind === "solver" ? "cg" : "lsqr"} can`);
  }
  return settings;
}
