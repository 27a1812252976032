import type { Arena } from "../runtime/arena.js";
import type { ArrayType } from "../runtime/backend.js";
import { addressOf } from "../runtime/wasm-backend.js";

type Fields = new () => object;

const layouts = new Map<Fields, ArrayType<Int32Array>>();

/** An array of words whose properties are the fields of a class, in the order of their declaration. */
function layoutOf(type: Fields): ArrayType<Int32Array> {
  class Layout extends Int32Array {
    readonly arrays: (Int32Array | undefined)[] = [];
  }
  Object.keys(new type()).forEach((name, index) =>
    Object.defineProperty(Layout.prototype, name, {
      get(this: Layout) {
        return this.arrays[index] ?? this[index];
      },
      set(this: Layout, value: number | Int32Array) {
        this[index] = typeof value === "number" ? value : addressOf((this.arrays[index] = value));
      },
    }),
  );
  layouts.set(type, Layout);
  return Layout;
}

/**
 * An object that portable kernels take as one argument, and that both they and their caller may read
 * and change. The fields of its class are integers and the arena's arrays.
 */
export function sharedRecord<T extends object>(arena: Arena, type: new () => T, fields: T): T {
  if (arena.backend.name === "js") return Object.assign(new type(), fields);
  const words = arena.allocate(layouts.get(type) ?? layoutOf(type), Object.keys(fields).length);
  return Object.assign(words, fields);
}
