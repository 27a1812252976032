// A call looks names up in the shared registry, which holds every built-in. A bundle that never uses
// `registry` itself leaves it out, and the call then has the plugins that it needs and no others.
import { createRegistry } from "@krylov/core";
import type { Plugin, Registry } from "@krylov/core";

let shared: Registry | undefined;

/** Makes `registry` the one in which all calls look names up. */
export function share(registry: Registry): Registry {
  return (shared = registry);
}

/** The shared registry, or in a bundle without it, one of these plugins. */
export function lookUpIn(plugins: readonly Plugin[]): Pick<Registry, "get" | "has" | "list"> {
  let own: Registry | undefined;
  const source = (): Registry => shared ?? (own ??= createRegistry(plugins));
  return {
    get: (kind, name) => source().get(kind, name),
    has: (kind, name) => source().has(kind, name),
    list: (kind) => source().list(kind),
  };
}
