import { Arena, KrylovError } from "@krylov/kernels";
import { adjointCsr, KeptProduct } from "@krylov/kernels/sparse";
import { checkCapabilities, prepareOperator } from "../driver/prepare.js";
import type { Consumer, Preparation } from "../driver/prepare.js";
import type { DistributedEntries } from "../operator/distributed.js";
import { inspect } from "../operator/inspect.js";
import type { Inspection } from "../operator/inspect.js";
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
  protected readonly lasting = new Arena(this.arena.backend);
  private readonly needs: SystemNeeds;
  private readonly settings: Settings;
  protected readonly use: Use;
  protected product?: KeptProduct;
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
      this.load(A);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Checks A and puts it on the kernels, in place of any earlier one. */
  protected load(given: LinearOperator): void {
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
    this.counted = 0;
    this.distributed = given.distributed;

    // An operator with a product of its own may have entries that are dear to form, as a product of
    // matrices has. They are formed only for a stored matrix, for the automatic choice or for the scaled tests.
    const wantsEntries =
      !A.attach || (!dense && (needs.readsEntries || A.inspect || settings.criterion === "scaled"));
    this.read(wantsEntries && !A.distribution ? A.toCsr?.() : undefined);
    const { entries } = this;
    this.source = A.attach ? A : (entries ?? A);
    const kept = this.source === entries ? this.productsWith(entries) : undefined;
    const preparation = { shift, floor: settings.damp, products: fitting?.products, kept };
    Object.assign(this, prepareOperator(arena, this.source, needs, preparation));
    this.scales = fitting ? undefined : Scales.of(arena, entries ?? A, this, shift);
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

  /** Inspects the entries of A, or notes that there are none. */
  protected read(given: CsrData | undefined): void {
    this.entries = given && inspect(this.lasting, given);
  }

  protected keep(arena: Arena, staged: CsrData): KeptProduct {
    return new KeptProduct(arena, staged, this.use.isRepeated === true);
  }

  /** The products are made on first use, since a fit may have better ones. */
  private productsWith(entries: Inspection): Preparation["kept"] {
    const productOf = ({ apply }: KeptProduct): Product => ({
      apply: (x, y) => void apply(x, y, 1, 0),
      applyFused: apply,
    });
    return {
      forward: () => productOf((this.product ??= this.keep(this.lasting, entries))),
      adjoint: () => productOf(this.keep(this.arena, adjointCsr(this.arena, entries))),
    };
  }
}
