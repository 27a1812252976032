import * as bounds from "krylov/bounds";
import { expect, test } from "vitest";

test("krylov/bounds has the bounds of every package", () => {
  const packages = Object.values(import.meta.glob("../../*/src/bounds.ts", { eager: true }));
  expect(packages.length).toBeGreaterThan(4);
  expect({ ...bounds }).toEqual(Object.assign({}, ...packages));
});
