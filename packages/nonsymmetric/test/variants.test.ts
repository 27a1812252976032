import { defineSolver, resolveOptions } from "@krylov/core";
import * as all from "@krylov/nonsymmetric";
import { conformanceCases } from "@krylov/testing";
import { expect, test } from "vitest";
import { withVectorCount } from "../../../test/support/vectors.js";
import { model, random } from "./support.js";

const variants = [
  ["gmres", { restart: 4, flexible: true }],
  ["gmres", { side: "left", reorthogonalization: "full" }],
  ["bicgstab", { side: "left" }],
  ["gcr", { restart: 3, keepDirection: true }],
  ["diom", { window: 3, factorization: "lu" }],
  ["diom", { window: 3, factorization: "qr", restart: 7 }],
  ["diom", { window: 3, basis: "semiconjugate" }],
  ["diom", { window: 9, adaptiveWindow: true, restartOnStall: true }],
  ["axelsson", { window: 3 }],
  ["usymlq", { galerkinPoint: false }],
  ["normalSymmlq", { galerkinPoint: true }],
];

test.each(variants)("%s with %o conforms", (name, options) => {
  const cases = conformanceCases(all[name], { options });
  expect(cases.length).toBeGreaterThan(40);
  for (const { run } of cases) run();
});

/** The most vectors that the method holds at once. */
function countVectors(method, A, b, options) {
  const [counted, peak] = withVectorCount(defineSolver, method, b.length);
  counted(A, b, {
    rtol: 0,
    maxIterations: 110,
    ...options,
  });
  return peak();
}

const { A, b } = model(0.1, 0, [40, 40]);
const stored = [
  ...all.nonsymmetricPlugin.entries.map(({ name }) => [name, {}]),
  ...variants.filter(([, options]) => !options.adaptiveWindow),
  ["obliqueProjection", { restart: 10, window: 4 }],
  ["orthodir", { window: 2 }],
  ["usymqr", { adjointRhs: random(1600) }],
  ["usymlq", { adjointRhs: random(1600) }],
];

test.each(stored)("%s stores exactly the vectors that it states (%#)", (name, options) => {
  const method = all[name];
  const stated = (given, preconditioned) =>
    method.definition.vectors(resolveOptions(name, method.options, given), preconditioned);
  expect(countVectors(method, A, b, options)).toBe(stated(options, false));
  if (!method.supports.preconditioner) return;
  // A weak preconditioner, so that no run ends before its memory is full.
  const weak = {
    rows: 1600,
    cols: 1600,
    hermitian: true,
    apply: (v) => v.map((value) => value / 4),
  };
  const preconditioner = { ...weak, factors: { left: weak, right: weak } };
  const sides =
    "side" in method.options && !options.flexible ? ["right", "left", "split"] : [undefined];
  for (const side of sides)
    expect(countVectors(method, A, b, { ...options, ...(side && { side }), preconditioner })).toBe(
      stated({ ...options, ...(side && { side }) }, true),
    );
});
