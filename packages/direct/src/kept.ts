// A user's factorization needs no disposal, yet must lie in the kernels' memory to be fast, and the
// garbage collector cannot free that while a synchronous loop runs. So those used last stay there, and
// the others are parked in ordinary arrays, from which they come back when they are needed.
import { Arena } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import type { NumberArray } from "@krylov/kernels";
import { arraysOf } from "@krylov/kernels/frontal";
import { Factors } from "./factors.js";
import type { Factored } from "./numeric.js";

/** What may stay when a new factorization starts, and when a parked one comes back. */
const BYTES_BESIDE_NEW = 2 ** 27;
const BYTES_BESIDE_USED = 2 ** 30;
const MOST_STAYING = 64;
/** Factors this small are copied in less time than a solver takes to start. */
const SMALL_BYTES = 2 ** 18;

/** A staged matrix and its factors, in an arena of their own. */
export interface Staged {
  readonly arena: Arena;
  readonly A: CsrData;
  readonly F: Factors;
}

function copied<T extends object>(fields: T, copy: (array: NumberArray) => NumberArray): T {
  const entries = Object.entries(fields).map(([name, field]) => [
    name,
    ArrayBuffer.isView(field) ? copy(field as NumberArray) : field,
  ]);
  return Object.fromEntries(entries) as T;
}

/** In the order of their last use. */
const staying = new Set<Kept>();
let collected: FinalizationRegistry<number> | undefined;
let made = 0;

function parkBeyond(bytes: number, spared?: Kept): void {
  const others = [...staying].filter((kept) => kept !== spared);
  let total = others.reduce((sum, kept) => sum + kept.bytes, 0);
  for (const kept of others) {
    if (total <= bytes && staying.size < MOST_STAYING) return;
    total -= kept.bytes;
    kept.park();
  }
}

/** Makes room for a new factorization. The one that it replaces is about to go, unless it is huge. */
export function parkOlder(replaced?: Kept): void {
  parkBeyond(
    BYTES_BESIDE_NEW,
    replaced && replaced.bytes < BYTES_BESIDE_USED ? replaced : undefined,
  );
}

function freeAbandoned(id: number): void {
  for (const kept of staying) if (kept.id === id) kept.free();
}

/** A matrix with its factors, staged or parked. */
export class Kept {
  readonly id: number = ++made;
  readonly bytes: number;
  private A: CsrData;
  private factored: Factored;
  private isParked = false;
  private staged?: Staged;

  /** Takes over the arena. It is freed unparked if `owner` is collected first. */
  constructor(owner: object, staged: Staged) {
    this.staged = staged;
    this.A = staged.A;
    this.factored = staged.F.factored;
    const arrays = [...arraysOf(this.factored.factors), this.A.values, this.A.columnIndices];
    this.bytes = arrays.reduce((sum, array) => sum + array.byteLength, 0);
    if (staged.arena.backend.name === "js") return;
    // The registry holds a number, since it would keep anything else alive until the next turn.
    (collected ??= new FinalizationRegistry(freeAbandoned)).register(owner, this.id);
    if (this.isSmall) this.park();
    else staying.add(this);
  }

  get isSmall(): boolean {
    return this.bytes < SMALL_BYTES;
  }

  /** The matrix and its factors, which stay valid until another factorization is made or used. */
  use(): Staged {
    if (!this.staged) {
      parkBeyond(BYTES_BESIDE_USED);
      const arena = new Arena();
      try {
        const A = copied(this.A, (array) => arena.hold(array));
        this.staged = { arena, A, F: this.factorsIn(arena) };
      } finally {
        if (!this.staged) arena.dispose();
      }
    }
    staying.delete(this);
    if (this.staged.arena.backend.name === "wasm") staying.add(this);
    return this.staged;
  }

  /** The factors in another arena, for as long as that lasts. They must be small or parked. */
  factorsIn(arena: Arena): Factors {
    const factors = copied(this.factored.factors, (array) => arena.hold(array));
    return new Factors(arena, { ...this.factored, factors });
  }

  park(): void {
    if (!this.isParked) {
      const factors = copied(this.factored.factors, (array) => array.slice());
      this.factored = { ...this.factored, factors };
      this.A = copied(this.A, (array) => array.slice());
      this.isParked = true;
    }
    this.free();
  }

  /** Gives the kernels' memory back. Unless it has been parked, nothing may use it again. */
  free(): void {
    this.staged?.arena.dispose();
    this.staged = undefined;
    staying.delete(this);
  }
}

/** Copies factors to ordinary arrays, and returns what brings them into an arena. */
export function parked({ factored }: Factors): (arena: Arena) => Factors {
  const kept = copied(factored.factors, (array) => array.slice());
  return (arena) =>
    new Factors(arena, { ...factored, factors: copied(kept, (array) => arena.hold(array)) });
}
