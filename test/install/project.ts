import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { inject } from "vitest";
import { folderOf, readManifest, root, withDependencies } from "../../scripts/build/packages.mjs";

export { packageNames, root } from "../../scripts/build/packages.mjs";

export function tarball(name) {
  const manifest = readManifest(folderOf(name));
  return join(
    inject("folder"),
    `${manifest.name.replace("@krylov/", "krylov-")}-${manifest.version}.tgz`,
  );
}

/** The tarballs of these packages and of all that they depend on. */
export function tarballs(...names) {
  return withDependencies(names).map(tarball);
}

/** A user's project in a folder of its own. */
export class Project {
  constructor(name) {
    this.folder = join(inject("folder"), name);
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
  }

  write(path, text) {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), text);
  }

  /** Runs a program as from a fresh shell, and gives its output. A failure throws with that output. */
  async run([program, ...args], subfolder = "") {
    const env = Object.fromEntries(
      Object.entries(process.env).filter(
        ([key]) =>
          !/^(npm_(?!config_(registry|cache|userconfig))|NODE_(ENV|PATH)|VITEST)/.test(key),
      ),
    );
    const outside = env.PATH.split(delimiter).filter((path) => !path.startsWith(root));
    env.PATH = [join(this.folder, "node_modules/.bin"), ...outside].join(delimiter);
    Object.assign(env, { npm_config_audit: "false", npm_config_prefer_offline: "true" });
    const options = { cwd: join(this.folder, subfolder), env, maxBuffer: 2 ** 26 };
    const { stdout } = await promisify(execFile)(program, args, options).catch((error) => {
      throw Object.assign(error, { message: `${error.message}\n${error.stdout}` });
    });
    return stdout;
  }

  shell(script) {
    return this.run(["bash", "-euc", script]);
  }

  install(...specs) {
    return this.run(["npm", "install", ...specs]);
  }

  /** Runs the checkout's TypeScript compiler strictly. */
  tsc(...args) {
    return this.run([
      "node",
      join(root, "node_modules/typescript/bin/tsc"),
      "--ignoreConfig",
      "--strict",
      "--target",
      "es2023",
      ...args,
    ]);
  }
}

/** The code blocks of one language in a Markdown file of the checkout. */
export function samples(path, language) {
  const blocks = readFileSync(join(root, path), "utf8").matchAll(/^```(\w*).*\n([^]*?)^```/gm);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}
