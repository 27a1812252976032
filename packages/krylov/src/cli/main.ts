import { run } from "./run.js";

const interruption = new AbortController();
// Only once: a second Ctrl-C ends the program at once.
process.once("SIGINT", () => interruption.abort());
process.once("SIGTERM", () => interruption.abort());
// A reader such as `head` may leave before the output ends. The run goes on to its own exit code.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`krylov: Cannot write to standard output: ${error.code}.\n`);
  process.exit(2);
});

const code = await run(process.argv.slice(2), {
  stdin: () => process.stdin,
  stdout: process.stdout,
  stderr: process.stderr,
  signal: interruption.signal,
});

// Work that Ctrl-C cut short, or a plugin, may have left a thread or a handle open.
for (const output of [process.stdout, process.stderr]) {
  await new Promise((resolve) => output.write("", resolve));
}
process.exit(code);
