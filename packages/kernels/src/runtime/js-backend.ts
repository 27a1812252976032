import type { ArrayType, Backend } from "./backend.js";
import { KrylovError } from "./error.js";
import { MAX_SUMS } from "./family.js";
import type { Family, Kernels, NumberArray, Split } from "./family.js";

/** Runs the twins on ordinary typed arrays. */
export class JsBackend implements Backend {
  readonly name = "js";
  private readonly families = new Map<Family, unknown>();
  private readonly sums = new Float64Array(MAX_SUMS);

  allocate<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    try {
      return new type(length);
    } catch (cause) {
      const message = `There is no memory for an array of ${length} numbers.`;
      throw new KrylovError("out-of-memory", message, {}, { cause });
    }
  }

  zeros<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    return this.allocate(type, length);
  }

  free(): void {
    // The garbage collector does it.
  }

  holds(): boolean {
    return true;
  }

  load<F extends Family>(family: F): Kernels<F> {
    if (!this.families.has(family)) {
      const kernels: Record<string, unknown> = { ...family.serial };
      for (const [name, twin] of Object.entries(family.split ?? {})) {
        kernels[name] = (split: Split, _count: number, ...args: never[]): Float64Array => {
          twin(0, split.length, this.sums, ...args);
          return this.sums;
        };
      }
      this.families.set(family, kernels);
    }
    return this.families.get(family) as Kernels<F>;
  }
}
