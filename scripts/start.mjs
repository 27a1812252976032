// `npm start` shows the three main jobs on generated problems; with arguments it is the command line.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const bin = join(import.meta.dirname, "../packages/krylov/bin/krylov.js");
// npm runs scripts in the root; paths are meant from where it was called.
const options = { stdio: "inherit", cwd: process.env.INIT_CWD };
const krylov = (args) => spawnSync(process.execPath, [bin, ...args], options).status ?? 1;

const tour = [
  ["solve", "gallery:poisson2d?n=200&weights=random"],
  ["lstsq", "gallery:randomSparse?n=10000"],
  ["svd", "gallery:randomSparse?n=2000", "-k", "5"],
];

if (process.argv.length > 2) process.exitCode = krylov(process.argv.slice(2));
else {
  for (const args of tour) {
    console.log(
      `\n$ krylov ${args.map((arg) => (arg.includes("?") ? `"${arg}"` : arg)).join(" ")}`,
    );
    process.exitCode ||= krylov(args);
  }
}
