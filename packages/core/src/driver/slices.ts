// All asynchronous calls share one time slice for each turn of the event loop, and take it in turn.

/** Half a frame at 60 Hz. */
const SLICE_MS = 8;

const waiting: (() => void)[] = [];
let sliceEnd = 0;

/** Calls back in a later turn of the event loop, by the fastest means that the host has. */
function afterTurn(callback: () => void): void {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  try {
    if (setImmediate) return void setImmediate(callback);
    // A browser would delay a timer by 4 ms.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      callback();
    };
    port2.postMessage(undefined);
  } catch {
    // Edge runtimes lack both, or have stand-ins that throw.
    setTimeout(callback, 0);
  }
}

function beginSlice(): void {
  sliceEnd = performance.now() + SLICE_MS;
  waiting.shift()?.();
  if (waiting.length > 0) afterTurn(beginSlice);
}

export function isSliceOver(): boolean {
  return performance.now() >= sliceEnd;
}

/** Resolves when the event loop has had its turn, and the calls that waited longer have had theirs. */
export function nextSlice(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) afterTurn(beginSlice);
  });
}
