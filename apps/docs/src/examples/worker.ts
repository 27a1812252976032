// Runs the live examples, so that the page stays responsive and does not carry the library.
import type { Example, Reply, Request } from "./example.js";

const EXAMPLES: Record<string, () => Promise<{ example: Example }>> = {
  heat: () => import("./heat.js"),
  vibration: () => import("./vibration.js"),
  deblurring: () => import("./deblurring.js"),
  "low-rank": () => import("./low-rank.js"),
};

const reply = (message: Reply): void => self.postMessage(message);

self.onmessage = async ({ data: { name, settings } }: MessageEvent<Request>) => {
  try {
    const { example } = await EXAMPLES[name]();
    reply(settings ? { outcome: example.run(settings) } : { controls: example.controls });
  } catch (error) {
    reply({ failure: String(error) });
  }
};
