// What src/portable/types.ts means in WebAssembly. An array is its address.

export type int = i32;

@unmanaged
@final
export class Numbers<Stored, Value> {
  @inline
  @operator("[]")
  get(i: i32): Value {
    return load<Stored>(changetype<usize>(this) + ((i as usize) << alignof<Stored>())) as Value;
  }

  @inline
  @operator("[]=")
  set(i: i32, value: Value): void {
    store<Stored>(changetype<usize>(this) + ((i as usize) << alignof<Stored>()), value as Stored);
  }
}

export type Bytes = Numbers<u8, i32>;
export type Ints = Numbers<i32, i32>;
export type Doubles = Numbers<f64, f64>;

export type Rows = Numbers<usize, usize>;

export function pointersOf(matrix: Rows): Ints {
  return changetype<Ints>(matrix[0]);
}

export function columnsOf(matrix: Rows): Ints {
  return changetype<Ints>(matrix[1]);
}

export function valuesOf(matrix: Rows): Doubles {
  return changetype<Doubles>(matrix[2]);
}

export function bit(condition: bool): i32 {
  return i32(condition);
}

export function least(a: i32, b: i32): i32 {
  return min(a, b);
}

export function most(a: i32, b: i32): i32 {
  return max(a, b);
}

export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(b), f64x2.splat(a)), 0);
}

export function whole(x: f64): i32 {
  return x as i32;
}

export function wrappedProduct(a: i32, b: i32): i32 {
  return a * b;
}

/** With x = m·2ᵉ and s = (m − 1)/(m + 1), log m = 2·(s + s³/3 + s⁵/5 + …). Math.log needs a table. */
export function log(x: f64): f64 {
  if (x === 0) return -Infinity;
  const tiny = x < 1e-300;
  const bits = reinterpret<i64>(tiny ? x * 18446744073709551616.0 : x);
  // Subtracting the bits of √½ leaves m between √½ and √2.
  const e = (bits - reinterpret<i64>(Math.SQRT1_2)) >> 52;
  const m = reinterpret<f64>(bits - (e << 52));
  const s = (m - 1) / (m + 1);
  const z = s * s;
  const high = 1.0 / 11 + z * (1.0 / 13 + z * (1.0 / 15 + z * (1.0 / 17 + z * (1.0 / 19))));
  const series = 1 + z * (1.0 / 3 + z * (1.0 / 5 + z * (1.0 / 7 + z * (1.0 / 9 + z * high))));
  return f64((e as i32) - (tiny ? 64 : 0)) * Math.LN2 + 2 * s * series;
}
