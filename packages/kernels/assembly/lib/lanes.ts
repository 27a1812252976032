// Short forms of the SIMD operations on pairs of doubles. The optimizer inlines them all.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** sum + a·b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The sum of both lanes. */
export function total(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** Exchanges the lanes: (re, im) becomes (im, re). */
export function swap(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

/** (−a, a): times swap(z), it gives i·a·z. */
export function imaginary(a: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(a), 0, -a);
}

/** The byte offset of double number i. */
export function at(i: i32): usize {
  return (i as usize) << 3;
}

export function getInt(array: usize, i: i32): i32 {
  return load<i32>(array + ((i as usize) << 2));
}

export function setInt(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((i as usize) << 2), value);
}
