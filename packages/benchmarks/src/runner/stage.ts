import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createRandom, entriesOf } from "@krylov/core";
import type { BenchmarkInput, CsrData, Problem, Registry } from "@krylov/core";
import { readMatrix, readVector } from "@krylov/io/node";
import { CsrMatrix } from "@krylov/sparse";
import { objectives } from "../problems/objectives.js";
import { multiply } from "./check.js";
import type { FieldProblems } from "./field-problems.js";

interface PublicMatrix {
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  readonly file: string;
  readonly rhs?: string;
}

/** An input, and the folder in which contestants find it. */
export interface Staged {
  readonly A: CsrData;
  readonly b: Float64Array;
  readonly folder: string;
}

/** Makes inputs and writes them out, one at a time. */
export class Stage {
  readonly matrices: readonly PublicMatrix[];
  readonly field: FieldProblems;
  private readonly registry: Registry;
  private readonly source = process.env.KRYLOV_MATRICES ?? "";
  private current?: Staged & { key: string };

  constructor(registry: Registry, field: FieldProblems) {
    this.field = field;
    this.registry = registry;
    const index = join(this.source, "index.json");
    this.matrices = this.source && existsSync(index) ? JSON.parse(readFileSync(index, "utf8")) : [];
  }

  async open(input: BenchmarkInput): Promise<Staged> {
    const key = JSON.stringify(input);
    if (this.current?.key === key) return this.current;
    this.close();
    const problem = await this.create(input);
    const A = entriesOf(problem.A, "A benchmark");
    const b = problem.b ?? rightHandSide(A, input.solution);
    const folder = mkdtempSync(join(tmpdir(), "krylov-bench-"));
    const arrays = { pointers: A.rowPointers, columns: A.columnIndices, values: A.values, b };
    for (const [name, array] of Object.entries(arrays)) writeFileSync(join(folder, name), array);
    this.current = { key, A, b, folder };
    return this.current;
  }

  close(): void {
    if (this.current) rmSync(this.current.folder, { recursive: true });
    this.current = undefined;
  }

  private async create({ name, problem, options }: BenchmarkInput): Promise<Problem> {
    if (problem === "field/systems") {
      const stem = join(this.field.folderOf("systems", name), name);
      return { A: await readMatrix(`${stem}.npz`), b: await readVector(`${stem}_b.npy`) };
    }
    if (problem) return this.registry.get("problem", problem).create(options);
    // A function to minimize has no matrix, and its start takes the place of b.
    if (name in objectives) return { A: CsrMatrix.fromArray([]), b: objectives[name]().x0 };
    const matrix = this.matrices.find((candidate) => candidate.name === name);
    if (!matrix) throw new Error(`the folder in KRYLOV_MATRICES has no ${name}`);
    const A = await readMatrix(join(this.source, matrix.file));
    if (!matrix.rhs || A.rows === A.cols) return { A };
    return { A, b: await readVector(join(this.source, matrix.rhs)) };
  }
}

/** A·x for a square matrix; for a rectangular one, a random vector, which is not in its range. */
function rightHandSide(A: CsrData, solution: BenchmarkInput["solution"]): Float64Array {
  const width = A.field === "complex" ? 2 : 1;
  const draw =
    solution === "ones" ? (_: number, i: number) => +(i % width === 0) : createRandom(1).normal;
  const vector = new Float64Array(width * A.rows).map(draw);
  return A.rows === A.cols ? multiply(A, vector) : vector;
}
