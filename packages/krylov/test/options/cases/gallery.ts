import { expect } from "vitest";

export const cases = {
  hilbert: {
    n: (run) => expect(run({ n: 3 }).A.rows).toBe(3),
  },
};
