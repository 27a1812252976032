import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { configure } from "krylov";
import { afterAll, beforeAll, expect, vi } from "vitest";
import { run } from "../src/cli/run.js";

/** Runs the command line in this process, on files in a folder that is removed after the calling file's tests. */
export function commandLine() {
  const folder = mkdtempSync(join(tmpdir(), "krylov-"));
  const before = configure();
  beforeAll(() => void vi.stubEnv("TERM", "xterm"));
  afterAll(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
    configure(before);
  });

  function file(name, content) {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  function output(isTTY = false) {
    const write = (chunk, _, done) => done(void (stream.text += chunk));
    const stream = Object.assign(new Writable({ write }), { text: "", isTTY });
    return stream;
  }

  async function krylov(
    args,
    { input = "", signal = new AbortController().signal, stderr = output() } = {},
  ) {
    const stdout = output();
    const code = await run(args, {
      stdin: () => Readable.from([Buffer.from(input)]),
      stdout,
      stderr,
      signal,
    });
    return { code, out: stdout.text, err: stderr.text };
  }

  async function json(...args) {
    const { code, out, err } = await krylov([...args, "--json"]);
    expect(err).toBe("");
    return { code, ...JSON.parse(out) };
  }

  return { file, output, krylov, json };
}
