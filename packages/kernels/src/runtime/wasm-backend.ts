import type { ArrayType, Backend } from "./backend.js";
import { KrylovError } from "./error.js";
import { MAX_VECTORS } from "./family.js";
import type { Argument, Family, Kernels, NumberArray, Split } from "./family.js";
import { Heap } from "./heap.js";
import { Team } from "./team.js";
import { MAX_ARGUMENTS } from "./worker.js";
import type { Export } from "./worker.js";

/** Runs the WebAssembly kernels on views of the one memory. */
export class WasmBackend implements Backend {
  readonly name = "wasm";
  readonly heap: Heap;
  readonly team: Team;
  private readonly families = new Map<Family, unknown>();
  private readonly args = new Float64Array(MAX_ARGUMENTS);
  private readonly addresses: Uint32Array;

  constructor(maximumPages: number) {
    this.heap = new Heap(maximumPages);
    this.team = new Team(this.heap);
    this.addresses = this.allocate(Uint32Array, MAX_VECTORS);
  }

  allocate<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const address = this.heap.allocate(length * type.BYTES_PER_ELEMENT);
    return new type(this.heap.buffer, address, length);
  }

  free(array: NumberArray): void {
    this.heap.free(array.byteOffset);
  }

  holds(array: NumberArray): boolean {
    return this.heap.buffers.has(array.buffer);
  }

  load<F extends Family>(family: F): Kernels<F> {
    if (!this.families.has(family)) this.families.set(family, this.instantiate(family));
    return this.families.get(family) as Kernels<F>;
  }

  private instantiate(family: Family): Record<string, unknown> {
    const bytes = Uint8Array.from(atob(family.binary), (character) => character.charCodeAt(0));
    const imports = { env: { memory: this.heap.memory } };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports);
    const module = this.team.publish(bytes);

    const kernels: Record<string, unknown> = {};
    Object.entries(exports as Record<string, Export>).forEach(([name, run], index) => {
      const kernel = { run, module, index };
      kernels[name] =
        family.split?.[name] || family.splitWithoutTwin?.includes(name)
          ? (split: Split, count: number, ...args: Argument[]): Float64Array =>
              this.team.run(kernel, split, count, this.marshal(args))
          : (...args: Argument[]): number => {
              const a = this.marshal(args);
              return run(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11]);
            };
    });
    return kernels;
  }

  private marshal(values: readonly Argument[]): Float64Array {
    const { args, addresses } = this;
    let used = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value === "number") args[i] = value;
      else if (typeof value !== "object") args[i] = value ? 1 : 0;
      else if (ArrayBuffer.isView(value)) args[i] = addressOf(value);
      else {
        if (used + value.length > MAX_VECTORS) {
          throw new KrylovError("limit-exceeded", `A kernel takes at most ${MAX_VECTORS} vectors.`);
        }
        args[i] = addresses.byteOffset + 4 * used;
        for (const vector of value) addresses[used++] = addressOf(vector);
      }
    }
    for (let i = values.length; i < MAX_ARGUMENTS; i++) args[i] = 0;
    return args;
  }
}

/** No block starts at 0, so that offset gives away an ordinary array at no cost. */
function addressOf(array: NumberArray): number {
  const address = array.byteOffset;
  if (address === 0) {
    throw new KrylovError(
      "invalid-argument",
      "A kernel was given an ordinary array. Take vectors from the space, or arrays from the arena.",
    );
  }
  return address;
}
