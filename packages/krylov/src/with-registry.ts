import type { Registry } from "@krylov/core";
import { registry } from "./registry.js";

/** The options of a file call, with the shared registry. What is no object is left for the call to refuse. */
export function withRegistry<Options extends { registry?: Registry }>(
  options: Options | undefined,
): Options {
  if (options !== undefined && Object(options) !== options) return options;
  return { ...options, registry: options?.registry ?? registry } as Options;
}
