// What the page and its worker say to each other. Only the worker loads the library.
import type { Entry, Kind } from "krylov";

export type Options = Readonly<Record<string, unknown>>;

/** A registry entry without its code. */
export interface Listing extends Entry<Kind> {
  /** For a preconditioner, the matrix that it stands for. */
  readonly approximates?: string;
}

export interface Catalogue {
  readonly entries: readonly Listing[];
  /** The most threads that the worker can use. */
  readonly threads: number;
}

/** Where a matrix comes from. The worker keeps the newest one, and knows it by its `id`. */
export type Source = { readonly id: number; readonly options: Options } & (
  { readonly problem: string } | { readonly file: File }
);

/** The number of entries in each cell of a grid laid over the matrix, row after row. */
export interface Pattern {
  readonly height: number;
  readonly width: number;
  readonly counts: Uint32Array;
}

/** What is known of a matrix. */
export interface Facts {
  readonly rows: number;
  readonly cols: number;
  readonly complex: boolean;
  readonly symmetric: boolean;
  /** Symmetric with a positive diagonal, and so perhaps positive definite. */
  readonly positive: boolean;
  readonly adjoint: boolean;
  readonly ownRightHandSide: boolean;
  /** Absent if the operator offers only products. */
  readonly entries?: { readonly count: number; readonly pattern: Pattern };
  readonly title?: string;
  /** Of a file: how it was read, and the names that it gives. Long lists are cut short. */
  readonly notes?: readonly string[];
  readonly columnNames?: readonly string[];
  readonly rowLabels?: readonly string[];
}

/** A method, or `"auto"`, with all that it is given. */
export interface Contestant {
  readonly kind: Kind;
  readonly method: string;
  readonly options: Options;
  readonly preconditioner?: string;
  readonly preconditionerOptions?: Options;
}

/** The state of a run after a step. */
export interface Sample {
  readonly step: number;
  readonly seconds: number;
  readonly residual: number;
}

/** How a run ended. */
export interface Outcome {
  /** What ran, which for `"auto"` is known only now. */
  readonly method: string;
  readonly status: string;
  readonly message: string;
  readonly steps: number;
  readonly products: number;
  readonly seconds: number;
  /** Relative, and recomputed from A. */
  readonly residual: number;
  readonly singularValues?: Float64Array;
}

/** The levels of orthogonality of the first vectors of both bases of a bidiagonalization. */
export interface Orthogonality {
  readonly levels: readonly { step: number; left: number; right: number }[];
  readonly seconds: number;
}

/** The worker's tasks. */
export interface Tasks {
  catalogue: { input: object; output: Catalogue };
  describe: { input: { source: Source }; output: Facts };
  solve: { input: { source: Source; contestant: Contestant }; output: Outcome };
  svds: { input: { source: Source; contestant: Contestant; k: number }; output: Outcome };
  orthogonality: {
    input: { source: Source; reorthogonalization: string; steps: number };
    output: Orthogonality;
  };
}

export type TaskName = keyof Tasks;

export interface Request<Name extends TaskName = TaskName> {
  readonly task: Name;
  readonly input: Tasks[Name]["input"];
  readonly threads?: number;
}

/** Any number of batches of samples, and then one output or one error. */
export type Reply = { samples: Sample[] } | { output: unknown } | { error: string };
