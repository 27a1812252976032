// Stands for `krylov` in the tested build: the same library, with a plugin in its shared registry.
import {
  CsrMatrix,
  definePreconditioner,
  defineProblem,
  defineSolver,
  registry,
  steepestDescent,
} from "../node_modules/krylov/dist/index.js";

export * from "../node_modules/krylov/dist/index.js";

registry.use({
  name: "outside",
  entries: [
    defineSolver({ ...steepestDescent.definition, name: "outsideSolver" }),
    definePreconditioner({
      name: "outsideIdentity",
      summary: "Changes nothing",
      setUp: () => ({
        info: {},
        hermitian: true,
        attach: () => ({ apply: (x, y) => void y.set(x) }),
      }),
    }),
    defineProblem({
      name: "outsideDiagonal",
      summary: "The diagonal 1, 2, …, order",
      options: { order: { type: "integer", min: 1, default: 5, summary: "The size" } },
      create({ order }) {
        const at = Array.from({ length: order }, (_, i) => i);
        return {
          A: CsrMatrix.fromTriplets(
            order,
            order,
            at,
            at,
            at.map((i) => i + 1),
          ),
        };
      },
    }),
    defineProblem({
      name: "outsideEndless",
      summary: "Is never ready",
      create() {
        for (;;);
      },
    }),
  ],
});
