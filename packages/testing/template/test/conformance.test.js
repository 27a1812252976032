import { describe, test } from "node:test";
import { conformanceCases } from "@krylov/testing";
import plugin from "../dist/index.js";

for (const entry of plugin.entries) {
  describe(entry.name, () => {
    for (const { name, run } of conformanceCases(entry)) test(name, run);
  });
}
