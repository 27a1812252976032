// Lists of places. They are plain loops because `map` takes ten times as long in a first call.

/** 0, 1, …, n − 1 */
export function naturalOrder(n: number): Int32Array {
  const order = new Int32Array(n);
  for (let k = 0; k < n; k++) order[k] = k;
  return order;
}

/** The place of each number in an order. */
export function inverseOrder(order: Int32Array): Int32Array {
  const placeOf = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) placeOf[order[k]] = k;
  return placeOf;
}

/** The entries of `list` in the given order. */
export function inOrder<T extends Int32Array | Float64Array>(list: T, order: Int32Array): T {
  const result = list.slice() as T;
  for (let k = 0; k < order.length; k++) result[k] = list[order[k]];
  return result;
}
