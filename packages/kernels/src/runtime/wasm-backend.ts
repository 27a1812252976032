import { binary } from "../generated/runtime.js";
import type { ArrayType, Backend } from "./backend.js";
import { decode } from "./decode.js";
import { KrylovError } from "./error.js";
import { MAX_VECTORS } from "./family.js";
import type { Argument, Family, Kernels, NumberArray, Split } from "./family.js";
import { Heap, MOST_PAGES, PAGE } from "./heap.js";
import { Team } from "./team.js";
import type { Export } from "./worker.js";

/** An export of a module. Its fields change when the memory is replaced. */
interface Kernel {
  run: Export;
  module: number;
  readonly index: number;
}

interface Loaded {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly module: WebAssembly.Module;
  readonly kernels: Record<string, Kernel>;
}

/** The largest memory of at most `bytes` that the host gives. Phones refuse to reserve 4 GiB. */
function largestHeap(bytes: number): Heap {
  for (let pages = Math.min(MOST_PAGES, Math.ceil(bytes / PAGE)); ; pages = Math.ceil(pages / 2)) {
    try {
      return new Heap(pages);
    } catch (error) {
      if (!(error instanceof RangeError) || pages <= LEAST_PAGES) throw error;
    }
  }
}

/** In less than 256 MiB, the plain twins serve better. */
const LEAST_PAGES = 4096;

/** Runs the WebAssembly kernels on views of the one memory. */
export class WasmBackend implements Backend {
  readonly name = "wasm";
  heap!: Heap;
  team!: Team;
  /** The part of the memory that holds the modules for the workers. Each stays from its first use on. */
  codeBytes = 0;
  /** The table for the lists of vectors in a call, and how much of it they fill. */
  private addresses!: Uint32Array;
  private listed = 0;
  /** The arrays that were given out and not freed yet. */
  private arrays = 0;
  private readonly modules = new Map<string, Loaded>();
  private readonly families = new Map<Family, unknown>();
  private readonly clear: Kernel;

  /** Throws where WebAssembly, SIMD or shared memory is not allowed. */
  constructor(limit: number) {
    this.renew(limit);
    this.clear = this.compile(binary).kernels.clear;
  }

  /** Whether no array is in use, so that the memory may be replaced. */
  get idle(): boolean {
    return this.arrays === 0;
  }

  /** Starts on a new, small memory, since one never shrinks. Loaded kernels remain valid. */
  renew(limit: number): void {
    this.heap = largestHeap(limit);
    this.heap.cap = limit;
    this.codeBytes = 0;
    const size = this.team?.size ?? 1;
    this.team = new Team(this.heap);
    this.team.size = size;
    const table = this.heap.allocate(4 * MAX_VECTORS);
    this.addresses = new Uint32Array(this.heap.buffer, table, MAX_VECTORS);
    for (const loaded of this.modules.values()) this.instantiate(loaded);
  }

  allocate<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    if (!(length >= 0)) {
      throw new KrylovError("invalid-argument", `An array cannot have the length ${length}.`);
    }
    const count = Math.floor(length);
    const address = this.heap.allocate(count * type.BYTES_PER_ELEMENT);
    this.arrays++;
    return new type(this.heap.buffer, address, count);
  }

  zeros<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const array = this.allocate(type, length);
    this.clear.run(addressOf(array), sizeOf.call(array));
    return array;
  }

  free(array: NumberArray): void {
    this.heap.free(addressOf(array), sizeOf.call(array));
    this.arrays--;
  }

  holds(array: NumberArray): boolean {
    return this.heap.buffers.has(array.buffer);
  }

  load<F extends Family>(family: F): Kernels<F> {
    let kernels = this.families.get(family);
    if (!kernels) this.families.set(family, (kernels = this.wrap(family)));
    return kernels as Kernels<F>;
  }

  private compile(text: string): Loaded {
    let loaded = this.modules.get(text);
    if (loaded) return loaded;
    const bytes = decode(text);
    loaded = { bytes, module: new WebAssembly.Module(bytes), kernels: {} };
    this.instantiate(loaded);
    this.modules.set(text, loaded);
    return loaded;
  }

  private instantiate({ bytes, module, kernels }: Loaded): void {
    const { exports } = new WebAssembly.Instance(module, { env: { memory: this.heap.memory } });
    const before = this.heap.bytesInUse;
    const address = this.team.publish(bytes);
    this.codeBytes += this.heap.bytesInUse - before;
    Object.entries(exports as Record<string, Export>).forEach(([name, run], index) => {
      const kernel = { run, module: address, index };
      kernels[name] = Object.assign(kernels[name] ?? kernel, kernel);
    });
  }

  /** Rest parameters would triple the cost of a call, which is most of a step on short vectors. */
  private wrap(family: Family): Record<string, unknown> {
    const { word } = this;
    const serial =
      (kernel: Kernel): ((...args: Argument[]) => number) =>
      (a, b, c, d, e, f, g, h, i, j, k, l) => {
        this.listed = 0;
        // prettier-ignore
        return kernel.run(word(a), word(b), word(c), word(d), word(e), word(f), word(g), word(h), word(i), word(j), word(k), word(l));
      };
    const shared =
      (kernel: Kernel): ((split: Split, count: number, ...args: Argument[]) => Float64Array) =>
      (split, count, a, b, c, d, e, f, g, h, i) => {
        this.listed = 0;
        // prettier-ignore
        return this.team.run(kernel, split, count, word(a), word(b), word(c), word(d), word(e), word(f), word(g), word(h), word(i));
      };
    const kernels: Record<string, unknown> = {};
    for (const [name, kernel] of Object.entries(this.compile(family.binary).kernels)) {
      const isSplit = family.split?.[name] || family.splitWithoutTwin?.includes(name);
      kernels[name] = isSplit ? shared(kernel) : serial(kernel);
    }
    return kernels;
  }

  /** The number that WebAssembly gets for an argument. */
  private readonly word = (value: Argument): number =>
    typeof value === "number" ? value : value ? this.placeOf(value) : 0;

  private placeOf(value: Exclude<Argument, number | undefined>): number {
    if (ArrayBuffer.isView(value)) return addressOf(value);
    if (typeof value !== "object") return 1;
    const { addresses, listed } = this;
    if (listed + value.length > MAX_VECTORS) {
      throw new KrylovError("limit-exceeded", `A kernel takes at most ${MAX_VECTORS} vectors.`);
    }
    for (const vector of value) addresses[this.listed++] = addressOf(vector);
    return offsetOf.call(addresses) + 4 * listed;
  }
}

/** Gives a getter of typed arrays. V8 spends longer on finding one than on the rest of a kernel's call. */
const getterOf = (name: string): ((this: NumberArray) => number) =>
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), name)
    ?.get as () => number;
const offsetOf = getterOf("byteOffset");
const sizeOf = getterOf("byteLength");

/** No block starts at 0, so that offset gives away an ordinary array at no cost. */
export function addressOf(array: NumberArray): number {
  const address = offsetOf.call(array);
  if (address === 0) {
    throw new KrylovError(
      "invalid-argument",
      "A kernel was given an ordinary array. Take vectors from the space, or arrays from the arena.",
    );
  }
  return address;
}
