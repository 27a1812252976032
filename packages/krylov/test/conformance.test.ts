import { conformanceCases } from "@krylov/testing";
import { registry } from "krylov";
import { describe, test } from "vitest";

for (const kind of ["solver", "least-squares", "svd", "eigen", "nonlinear", "preconditioner", "format", "file"]) {
  describe.each(registry.list(kind).map((entry) => [entry.name, entry]))(
    `${kind} %s`,
    (_, entry) => {
      for (const { name, run } of conformanceCases(entry)) test(name, run);
    },
  );
}
