// Lists of places in the values of a matrix. The twins of the exported list are their source.
import { getInt } from "./lib/lanes";
import {} from "./lib/portable";

export {
  areMirrored,
  countUp,
  fillSlots,
  findSlots,
  invertDiagonal,
  pairMirrors,
} from "../src/places/kernels";

/** 1 if two lists of integers are equal, else 0. */
export function areEqual(length: i32, a: usize, b: usize): i32 {
  let differences = i32x4.splat(0);
  let k = 0;
  for (; k + 4 <= length; k += 4)
    differences = v128.or(differences, v128.xor(v128.load(a + 4 * k), v128.load(b + 4 * k)));
  for (; k < length; k++) if (getInt(a, k) !== getInt(b, k)) return 0;
  return v128.any_true(differences) ? 0 : 1;
}
