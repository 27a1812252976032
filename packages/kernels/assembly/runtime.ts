// What the runtime itself needs. It is loaded first, so it also shows whether SIMD is allowed.

/** Sets bytes to zero. `fill` on a view of shared memory stores one entry at a time. */
export function clear(address: usize, bytes: usize): void {
  memory.fill(address, 0, bytes);
}

/** Never called: a host without SIMD refuses to compile it. */
export function needSimd(address: usize): void {
  v128.store(address, f64x2.neg(v128.load(address)));
}
