/** The same method, and a function that gives the most vectors of this length that it has held at once. */
export function withVectorCount(define, method, length) {
  let peak = 0;
  const iterate = (context, settings) => {
    const { arena } = context.space;
    const live = new Set();
    for (const name of ["allocate", "float64"]) {
      const make = arena[name].bind(arena);
      arena[name] = (...args) => {
        const array = make(...args);
        if (array instanceof Float64Array && array.length === length)
          peak = Math.max(peak, live.add(array).size);
        return array;
      };
    }
    const release = arena.release.bind(arena);
    arena.release = (...arrays) => {
      for (const array of arrays) live.delete(array);
      release(...arrays);
    };
    return method.definition.iterate(context, settings);
  };
  return [define({ ...method.definition, iterate }), () => peak];
}
