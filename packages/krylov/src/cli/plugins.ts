import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { KrylovError } from "@krylov/core";
import type { Plugin } from "@krylov/core";
import { registry } from "../registry.js";

const isPlugin = (value: unknown): value is Plugin => Array.isArray(Object(value).entries);

/** A path, or a package that is installed where the command runs. */
function locate(specifier: string): string {
  try {
    const request = existsSync(specifier) ? resolve(specifier) : specifier;
    return pathToFileURL(createRequire(resolve("index.js")).resolve(request)).href;
  } catch {
    // A package that offers itself only to `import`.
    return specifier;
  }
}

/** Registers the plugins that `--plugin` names. They come first, because their options become flags. */
export async function loadPlugins(args: readonly string[]): Promise<void> {
  const named = args.flatMap((arg, k) =>
    arg === "--plugin"
      ? args.slice(k + 1, k + 2)
      : arg.startsWith("--plugin=")
        ? [arg.slice(9)]
        : [],
  );
  for (const specifier of new Set(named)) {
    const exports: Record<string, unknown> = await import(locate(specifier)).catch(
      (error: Error) => {
        throw new KrylovError(
          "file-access",
          `Cannot load the plugin ${specifier}: ${error.message}`,
          {},
          { cause: error },
        );
      },
    );
    const plugins = isPlugin(exports.default)
      ? [exports.default]
      : Object.values(exports).filter(isPlugin);
    if (plugins.length === 0) {
      throw new KrylovError(
        "invalid-argument",
        `${specifier} exports no plugin, that is no { name, entries }.`,
      );
    }
    for (const plugin of new Set(plugins)) registry.use(plugin);
  }
}
