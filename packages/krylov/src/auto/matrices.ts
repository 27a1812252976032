import { Arena, withArena } from "@krylov/core";
import type { CsrData, LinearOperator } from "@krylov/core";
import {
  csrOperator,
  hasAdjoint,
  inspect,
  prepareOperator,
  isNotAdjoint,
  operatorColumns,
  shiftEntries,
  timesPower,
  widthOf,
  withValues,
} from "@krylov/core/internal";
import type { Inspection, LastingSystem, SystemData } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";

/** xᴴAy and (Ax)ᴴy may differ by this share of their typical size if A is to count as Hermitian. */
const SYMMETRY_TOLERANCE = 1e-9;

/**
 * The matrices that preconditioners are built for: A − shift·I and its negative. Usually that is the
 * system's own inspection. The others keep their arrays when the values change, as that one does.
 */
export class Matrices {
  private readonly system: LastingSystem;
  private readonly arena: Arena;
  private readonly derived = new Map<number, Inspection>();
  /** The entries of A − shift·I for an operator, once its products have shown them. */
  private read?: CsrData;

  constructor(system: LastingSystem) {
    this.system = system;
    this.arena = new Arena(system.arena.backend);
  }

  /** sign·(A − shift·I), if the entries are known. */
  entries(sign: number = 1): Inspection | undefined {
    const { system, derived } = this;
    if (system.entries && sign === 1 && system.shift === 0) return system.entries;
    if (!derived.has(sign) && (system.entries ?? this.read))
      derived.set(sign, inspect(this.arena, this.derive(sign)));
    return derived.get(sign);
  }

  /** sign·(A − shift·I) for a preconditioner that needs the entries, wherever they are. */
  target(sign: number = 1): LinearOperator {
    const { source, shift } = this.system;
    const entries = this.entries(sign);
    if (entries || (shift === 0 && sign === 1)) return entries ?? source;
    if (source.distributed) return source.distributed.shifted(shift, sign);
    return source.toCsr ? csrOperator(shiftEntries(source.toCsr(), shift, sign)) : source;
  }

  /** Whether A = Aᴴ, by its entries, its promise or two random products. */
  get isHermitian(): boolean {
    const { system } = this;
    const known = (system.entries ?? this.entries())?.isHermitian ?? system.source.hermitian;
    return (
      known ??
      system.remember(isNotAdjoint, () => !isNotAdjoint(system.A, system.A, SYMMETRY_TOLERANCE))
    );
  }

  /** Reads the entries of an operator by one product for each column, unless there are more than `most`. */
  readEntries(most: number): Inspection | undefined {
    const { A, source, exponent } = this.system;
    const { rows: n, field } = source;
    const width = widthOf(field);
    const [rows, columns, values]: number[][] = [[], [], []];
    this.read ??= withArena((arena) => {
      let j = 0;
      for (const column of operatorColumns(arena, A, source)) {
        for (let i = 0; i < n; i++) {
          if (column[width * i] === 0 && column[width * i + width - 1] === 0) continue;
          rows.push(i);
          columns.push(j);
          for (let c = 0; c < width; c++) values.push(timesPower(column[width * i + c], exponent));
        }
        if (rows.length > most) return undefined;
        j++;
      }
      return values.every(Number.isFinite)
        ? CsrMatrix.fromTriplets(n, n, rows, columns, values, field)
        : undefined;
    }, this.arena.backend);
    return this.entries();
  }

  /** A − shift·I with products by its adjoint, if those can be had. */
  get withAdjoint(): SystemData | undefined {
    const { system, arena } = this;
    if (this.isHermitian || hasAdjoint(system.source)) return system;
    const source = this.entries();
    const needs = { name: "solve", requires: {}, supports: { complex: true } };
    return (
      source &&
      source.remember(prepareOperator, () => ({
        ...prepareOperator(arena, source, needs),
        source,
        shift: 0,
      }))
    );
  }

  /** Follows the system to its new values. */
  update(keptPattern: boolean): void {
    if (!keptPattern) return this.dispose();
    for (const [sign, old] of this.derived)
      this.derived.set(sign, withValues(old, this.derive(sign).values));
  }

  dispose(): void {
    this.derived.clear();
    this.read = undefined;
    this.arena.dispose();
  }

  private derive(sign: number): CsrData {
    const { entries, shift } = this.system;
    return entries
      ? shiftEntries(entries, shift, sign)
      : shiftEntries(this.read as CsrData, 0, sign);
  }
}
