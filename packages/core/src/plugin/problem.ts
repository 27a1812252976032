import type { LinearOperator } from "../operator/types.js";
import { defineEntry } from "./entry.js";
import type { Description, Entry } from "./entry.js";
import { resolveOptions } from "./options.js";
import type { OptionSpecs } from "./options.js";

/** A generated linear problem. */
export interface Problem {
  readonly A: LinearOperator;
  /** Its own right-hand side, if it has one. */
  readonly b?: Float64Array;
  /** The solution that b was made from, if it is known. */
  readonly x?: Float64Array;
}

/** What {@link defineProblem} takes. Every option has a default, so that the name alone will do. */
export interface ProblemDefinition<Options> extends Description<Options> {
  create(options: Options): Problem;
}

/** A registered generator of problems. */
export interface ProblemEntry<Options = Record<string, unknown>> extends Entry<"problem"> {
  create(options?: Partial<Options>): Problem;
}

declare module "./registry.js" {
  interface EntryTypes {
    problem: ProblemEntry;
  }
}

/** Makes the registry entry of a generated problem. */
export function defineProblem<Options = object>(
  definition: ProblemDefinition<Options>,
): ProblemEntry<Options> {
  const { name, options: specs = {} as OptionSpecs<Options> } = definition ?? {};
  return defineEntry("problem", definition, {
    create: (given?: Partial<Options>) => definition.create(resolveOptions(name, specs, given)),
  });
}
