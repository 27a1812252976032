import { conformanceCases } from "@krylov/testing";
import { registry } from "krylov";
import { describe, expect, test } from "vitest";
import { samples } from "./file-samples.js";

const entries = registry.list().filter(({ kind }) => kind !== "operator" && kind !== "problem");

describe.each(entries.map((entry) => [entry.kind, entry.name, entry]))(
  "%s %s",
  (kind, entryName, entry) => {
    const given = kind === "file" ? { samples: samples[entryName] } : undefined;
    for (const { name, run } of conformanceCases(entry, given)) test(name, run);
  },
);

test("every file format that cannot write has a sample", () => {
  const untried = registry.list("file").filter(({ name, write }) => !write && !samples[name]);
  expect(untried.map(({ name }) => name)).toEqual([]);
});
