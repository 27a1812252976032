import type { Arena } from "@krylov/kernels";
import { RefilledProduct } from "@krylov/kernels/places";
import { stageCsr } from "@krylov/kernels/sparse";
import { Inspection } from "../operator/inspect.js";
import { haveOnePattern, withValues } from "../operator/new-values.js";
import type { CsrData, LinearOperator } from "../operator/types.js";
import { System } from "./system.js";

/** A system that serves several plans, and may get new values. A method's own call needs neither. */
export class LastingSystem extends System {
  declare protected product?: RefilledProduct;
  private readonly known = new Map<unknown, unknown>();

  /**
   * Takes a new A, and tells whether it kept its pattern and the arrays that hold it. If this throws,
   * the system is of no use until a later call succeeds.
   */
  update(A: LinearOperator): boolean {
    const before = this.entries?.ofPattern;
    this.known.clear();
    this.load(A);
    return before !== undefined && this.entries?.ofPattern === before;
  }

  /** A fact about the present values, which is computed when it is first asked for under that key. */
  remember<Fact>(key: unknown, compute: () => Fact): Fact {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key) as Fact;
  }

  /** Lets a plan that knows whether it will take many products say when packing A pays. */
  packAfter(products: number): void {
    this.product?.packAfter(products);
  }

  protected override read(given: CsrData | undefined): void {
    const { lasting, entries } = this;
    if (given && entries && haveOnePattern(entries, given)) {
      this.entries = withValues(entries, given.values);
      return this.product?.refill();
    }
    this.entries = this.product = undefined;
    lasting.dispose();
    const { outlivesCall, isRepeated } = this.use;
    if (!given || (given instanceof Inspection && !isRepeated)) return super.read(given);
    this.entries = new Inspection(lasting, (outlivesCall ? copyCsr : stageCsr)(lasting, given));
  }

  protected override keep(arena: Arena, staged: CsrData): RefilledProduct {
    return new RefilledProduct(arena, staged, this.use.isRepeated === true);
  }
}

function copyCsr(arena: Arena, A: CsrData): CsrData {
  const { rows, cols, field } = A;
  const [rowPointers, columnIndices] = [arena.copy(A.rowPointers), arena.copy(A.columnIndices)];
  return { rows, cols, field, rowPointers, columnIndices, values: arena.copy(A.values) };
}
