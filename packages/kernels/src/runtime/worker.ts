/** A function that a WebAssembly module exports. */
export type Export = (...args: number[]) => number;

/** Positions in the 32-bit words that threads share. Words that change often get a cache line each. */
export const WORDS = {
  /** The number of the newest job. */
  job: 0,
  chunks: 1,
  threads: 2,
  length: 3,
  grain: 4,
  module: 5,
  kernel: 6,
  /** The job's arguments, as 64-bit numbers. */
  args: 8,
  sleepers: 32,
  ready: 48,
  failed: 49,
  /** Per chunk, one line: 2·job − 1 while it is free, 2·job once taken, and 0 when done. */
  states: 64,
  line: 16,
} as const;

/** What a worker needs to join the team. */
export interface Invitation {
  readonly memory: WebAssembly.Memory;
  readonly words: typeof WORDS;
  readonly control: number;
  readonly sums: number;
  /** The bytes between the sums of one chunk and the next. */
  readonly stride: number;
  readonly id: number;
}

/**
 * The life of a worker thread. It is sent as source text, so it may use nothing from outside
 * itself and may declare no inner function, which a bundler could rewrite to call a helper.
 */
export function work({ memory, words, control: address, sums, stride, id }: Invitation): void {
  const control = new Int32Array(memory.buffer, address);
  const a = new Float64Array(memory.buffer, address + 4 * words.args);
  const modules = new Map<number, Export[]>();
  Atomics.add(control, words.ready, 1);

  for (let job = 0; ;) {
    // The next pass of a solver is usually microseconds away, and waking takes far longer.
    for (let spins = 0; Atomics.load(control, words.job) === job; spins++) {
      if (spins < 40000 && id < control[words.threads]) continue;
      Atomics.add(control, words.sleepers, 1);
      Atomics.wait(control, words.job, job);
      Atomics.sub(control, words.sleepers, 1);
      spins = 0;
    }
    job = Atomics.load(control, words.job);
    const chunks = control[words.chunks];
    const threads = control[words.threads];
    const module = control[words.module] >>> 0;
    if (id >= threads) continue;

    let kernels = modules.get(module);
    if (!kernels) {
      memory.grow(0); // Brings this thread's buffer up to date.
      const size = new Uint32Array(memory.buffer, module, 1)[0];
      const bytes = new Uint8Array(memory.buffer, module + 4, size).slice();
      const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
      modules.set(module, (kernels = Object.values(instance.exports) as Export[]));
    }

    // Its own chunks first, then the others' from the far end. A chunk can be taken only while its
    // job is the newest, so what was read above is current whenever the exchange succeeds.
    const first = Math.floor((id * chunks) / threads);
    const own = Math.floor(((id + 1) * chunks) / threads) - first;
    for (let k = 0; k < chunks; k++) {
      const chunk = k < own ? first + k : (first + own - 1 - k + chunks) % chunks;
      const state = words.states + chunk * words.line;
      const free = (2 * job - 1) | 0;
      if (control[state] !== free) {
        if (k < own) continue;
        break;
      }
      if (Atomics.compareExchange(control, state, free, free + 1) !== free) continue;
      const from = chunk * control[words.grain];
      const to = Math.min(from + control[words.grain], control[words.length]);
      const out = sums + chunk * stride;
      try {
        const run = kernels[control[words.kernel]];
        run(from, to, out, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]);
      } catch {
        Atomics.store(control, words.failed, 1);
      }
      Atomics.store(control, state, 0);
    }
  }
}
