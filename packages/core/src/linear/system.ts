import { Arena, KrylovError } from "@krylov/kernels";
import { adjointCsr, KeptProduct, stageCsr } from "@krylov/kernels/sparse";
import { checkCapabilities, prepareOperator } from "../driver/prepare.js";
import type { Consumer, Preparation } from "../driver/prepare.js";
import type { DistributedEntries } from "../operator/distributed.js";
import { Inspection } from "../operator/inspect.js";
import { Scales } from "../operator/scales.js";
import type { CsrData, LinearOperator, Product } from "../operator/types.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Fitting } from "./fitting.js";
import type { Settings } from "./options.js";
import type { SystemData } from "./system-data.js";

/** Whom a matrix is prepared for: a method, or a call that has yet to choose one. */
export interface SystemNeeds extends Consumer {
  /** Present for least squares. */
  readonly fitting?: Fitting;
  /** It makes use of the entries wherever they can be had. */
  readonly readsEntries?: boolean;
}

/** How a system will be used. */
export interface Use {
  /** The caller may edit the arrays of A while the system is in use. */
  readonly outlivesCall?: boolean;
  /** It serves more than one right-hand side. */
  readonly isRepeated?: boolean;
}

/** The matrix of a problem, checked once and put on the kernels. The owner must dispose of it. */
export class System implements SystemData {
  A!: SpaceOperator;
  exponent!: number;
  norm!: number;
  source!: LinearOperator;
  entries?: Inspection;
  distributed?: DistributedEntries;
  scales?: Scales;
  readonly shift: number;
  readonly rowFactors?: Float64Array;
  /** Holds what belongs to the present values of A. */
  readonly arena: Arena = new Arena();
  /** Holds the entries and their packed layout, which new values take over. */
  private readonly lasting = new Arena(this.arena.backend);
  private readonly known = new Map<unknown, unknown>();
  private readonly needs: SystemNeeds;
  private readonly settings: Settings;
  private readonly use: Use;
  private product?: KeptProduct;
  /** The products with A that some result has counted. */
  private counted = 0;

  constructor(A: LinearOperator, needs: SystemNeeds, settings: Settings, use: Use = {}) {
    const { weights, shift = 0 } = settings;
    this.needs = needs;
    this.settings = settings;
    this.use = use;
    this.shift = shift;
    this.rowFactors = weights && needs.fitting?.rowFactors(A, weights);
    try {
      this.update(A);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /**
   * Takes a new A, and tells whether it kept its pattern and the arrays that hold it. If this throws,
   * the system is of no use until a later call succeeds.
   */
  update(given: LinearOperator): boolean {
    const { arena, needs, settings, shift } = this;
    const { fitting } = needs;
    if (!fitting && given.rows !== given.cols) {
      const message = `${needs.name} needs a square matrix, and A is ${given.rows}×${given.cols}. Use lstsq.`;
      throw new KrylovError("size-mismatch", message, { argument: "A" });
    }
    checkCapabilities(given, needs);
    arena.dispose();
    const dense = fitting?.holdDense(arena, given, needs.readsEntries === true, this.rowFactors);
    const A: LinearOperator =
      dense ?? (settings.weights && fitting?.weightRows(given, settings.weights)) ?? given;
    this.known.clear();
    this.counted = 0;
    this.distributed = given.distributed;

    // An operator with a product of its own may have entries that are dear to form, as a product of
    // matrices has. They are formed only for a stored matrix, for the automatic choice or for the scaled tests.
    const wantsEntries =
      !A.attach || (!dense && (needs.readsEntries || A.inspect || settings.criterion === "scaled"));
    const isKept = this.read(wantsEntries && !A.distribution ? A.toCsr?.() : undefined);
    const { entries } = this;
    this.source = A.attach ? A : (entries ?? A);
    const kept = this.source === entries ? this.productsWith(entries) : undefined;
    const preparation = { shift, floor: settings.damp, products: fitting?.products, kept };
    Object.assign(this, prepareOperator(arena, this.source, needs, preparation));
    this.scales = fitting ? undefined : Scales.of(arena, entries ?? A, this, shift);
    return isKept;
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

  /** The products with A since this was last asked. Each goes into one result. */
  takeProducts(): number {
    const { count } = this.A.tally;
    const uncounted = count - this.counted;
    this.counted = count;
    return uncounted;
  }

  dispose(): void {
    this.arena.dispose();
    this.lasting.dispose();
  }

  private read(given: CsrData | undefined): boolean {
    const { lasting, entries } = this;
    if (given && entries?.hasPatternOf(given)) {
      this.entries = entries.withValues(given.values);
      this.product?.refill();
      return true;
    }
    this.entries = this.product = undefined;
    lasting.dispose();
    if (!given) return false;
    const { outlivesCall, isRepeated } = this.use;
    if (given instanceof Inspection && !isRepeated) this.entries = given;
    else
      this.entries = new Inspection(lasting, (outlivesCall ? copyCsr : stageCsr)(lasting, given));
    return false;
  }

  /** The products are made on first use, since a fit may have better ones. */
  private productsWith(entries: Inspection): Preparation["kept"] {
    const keep = (arena: Arena, staged: CsrData): KeptProduct =>
      new KeptProduct(arena, staged, this.use.isRepeated === true);
    const productOf = ({ apply }: KeptProduct): Product => ({
      apply: (x, y) => void apply(x, y, 1, 0),
      applyFused: apply,
    });
    return {
      forward: () => productOf((this.product ??= keep(this.lasting, entries))),
      adjoint: () => productOf(keep(this.arena, adjointCsr(this.arena, entries))),
    };
  }
}

function copyCsr(arena: Arena, A: CsrData): CsrData {
  const { rows, cols, field } = A;
  const [rowPointers, columnIndices] = [arena.copy(A.rowPointers), arena.copy(A.columnIndices)];
  return { rows, cols, field, rowPointers, columnIndices, values: arena.copy(A.values) };
}
