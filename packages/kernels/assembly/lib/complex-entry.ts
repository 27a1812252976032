// A complex number in the two lanes of a register, as (re, im). The optimizer inlines this.
import { addProduct, imaginary, mul, swap } from "./lanes";

/** a·b */
export function times(a: v128, b: v128): v128 {
  const byRe = mul(f64x2.splat(f64x2.extract_lane(a, 0)), b);
  return addProduct(byRe, imaginary(f64x2.extract_lane(a, 1)), swap(b));
}
