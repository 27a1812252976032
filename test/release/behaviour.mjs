// The names that exist only while the library runs: registry entries, flags and JSON fields.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";

/** Calls `note(subject, names)` for the entries of a registry, their options and choices. */
export function noteRegistry(registry, note) {
  for (const { kind, name, options, writeOptions, extensions = [], supports } of registry.list()) {
    const owner = `${kind} ${name}`;
    note(`entries of kind ${kind}`, [name]);
    note(`extensions of ${owner}`, extensions);
    note(
      `support of ${owner}`,
      Object.keys(supports).filter((key) => supports[key]),
    );
    for (const [what, specs] of Object.entries({ options, writeOptions })) {
      const names = Object.entries(specs ?? {}).flatMap(([option, { choices = [] }]) => [
        option,
        ...choices.map((choice) => `${option}=${encodeURIComponent(choice)}`),
      ]);
      note(`${what} of ${owner}`, names);
    }
  }
}

/** The paths to all fields of a JSON value. The keys under `options` are the registry's. */
function fieldsOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (Object(value) !== value || /options$/i.test(path)) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    `${path}.${key}`,
    ...fieldsOf(inner, `${path}.${key}`),
  ]);
}

const GRID = "gallery:poisson2d?n=8";
const TALL = "gallery:randomSparse?n=40";
const COMMAND_LINES = [
  `solve ${GRID}`,
  `solve ${GRID} --method cg --preconditioner jacobi --history`,
  `solve ${GRID} --method cg --error-tolerance 1e-6`,
  `lstsq ${TALL}`,
  `lstsq ${TALL} --method lsqr --history`,
  `svd ${TALL} -k 2`,
  `svd ${TALL} -k 2 --method lansvd --no-vectors`,
  `eig ${GRID} -k 2`,
  `eig ${GRID} -k 2 --method laneig --which smallest`,
  `info ${GRID}`,
  `convert ${GRID} FOLDER/A.mtx`,
  "list",
];

/** Calls `note(subject, names)` for the flags and JSON fields of the command line `run`. */
export async function noteCommandLine(root, run, note) {
  // The help leaves out each method's own flags, so they are read from the parser itself.
  const { Command } = createRequire(join(root, "packages/krylov/package.json"))("commander");
  const { parseAsync } = Command.prototype;
  Command.prototype.parseAsync = function (...args) {
    for (const command of [this, ...this.commands]) {
      const flags = command.options.flatMap(({ short, long }) => [short, long].filter(Boolean));
      note(`flags of ${command.name()}`, flags);
    }
    return parseAsync.apply(this, args);
  };
  const folder = mkdtempSync(join(tmpdir(), "krylov-"));
  try {
    for (const line of COMMAND_LINES) {
      let text = "";
      const stdout = new Writable({ write: (chunk, _, done) => done(void (text += chunk)) });
      const args = [...line.split(" "), "--json"].map((word) => word.replace("FOLDER", folder));
      const { signal } = new AbortController();
      const terminal = { stdin: () => Readable.from([]), stdout, stderr: process.stderr, signal };
      if ((await run(args, terminal)) !== 0) throw new Error(`krylov ${line} failed`);
      note(`JSON of ${line}`, fieldsOf(JSON.parse(text)));
    }
  } finally {
    Command.prototype.parseAsync = parseAsync;
    rmSync(folder, { recursive: true });
  }
}
