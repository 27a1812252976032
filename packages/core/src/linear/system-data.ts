import type { PreparedOperator } from "../driver/prepare.js";
import type { DistributedEntries } from "../operator/distributed.js";
import type { Inspection } from "../operator/inspect.js";
import type { Scales } from "../operator/scales.js";
import type { LinearOperator } from "../operator/types.js";

/** The matrix of a problem on the kernels. It serves every method and every right-hand side. */
export interface SystemData extends PreparedOperator {
  /** The caller's A, weighted but not shifted. It is the inspection if A is no more than its entries. */
  readonly source: LinearOperator;
  /** The entries of `source`, if they have been read. */
  readonly entries?: Inspection;
  /** The entries of a distributed A, without the weights. */
  readonly distributed?: DistributedEntries;
  /** The sizes of the rows and columns of a square matrix whose entries are known. */
  readonly scales?: Scales;
  readonly shift: number;
  /** For a weighted fit, what each double of b is multiplied by. */
  readonly rowFactors?: Float64Array;
}
