/** V8's settings for a process that is Lisp's own. An embedded instance leaves them alone. */
import { nodeModule } from "../../interpreter/runtime/node-modules.ts";
import { api } from "./lisp.ts";

/**
 * V8 starts to collect type feedback on a function once it has returned a few times. ERROR, a
 * handler and every other function that only ever exits would stay slow for good, and with them
 * each non-local exit. So once a program uses conditions, all functions collect it from the start.
 */
const EAGER = "--no-lazy-feedback-allocation";
const DEFAULT = "--lazy-feedback-allocation";

function setFlags(flags: string): void {
  // Node's module takes milliseconds to load.
  (api.native()?.setFlags ?? nodeModule("node:v8").setFlagsFromString)(flags);
}

export function tuneForExits(): void {
  let eager = false;
  api.host.compileModule = (name, compile) => {
    // A code cache is accepted only under the flags that it was made with.
    const { fiberFlags } = api;
    if (eager) setFlags(DEFAULT);
    if (fiberFlags.areSet) setFlags(fiberFlags.off);
    const script = compile();
    if (fiberFlags.areSet) setFlags(fiberFlags.on);
    eager ||= name === "conditions";
    if (eager) setFlags(EAGER);
    return script;
  };
}
