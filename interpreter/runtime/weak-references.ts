/**
 * Weak references that let go while Lisp is still running.
 *
 * V8 keeps whatever a `WeakRef` was made for, or gave out, until the microtasks next run, and a Lisp
 * program may never return to the event loop. Running a script in a context that has a microtask
 * queue of its own ends that hold, and runs none of the host's tasks.
 */
import { Character } from "../objects/character.ts";
import { isNumber } from "../objects/number.ts";
import type { Value } from "../objects/value.ts";
import { nodeModule } from "./node-modules.ts";

/** Numbers and characters have no identity to lose, so no reference to one is weak. */
export function isCollectable(value: Value): value is Value & object {
  return value !== null && !isNumber(value) && !(value instanceof Character);
}

const USES_PER_RELEASE = 1024;
let uses = 0;
let checkpoint: (() => void) | undefined;

export function releaseReferents(): void {
  if (checkpoint === undefined) {
    const { createContext, Script } = nodeModule("node:vm");
    const context = createContext({}, { microtaskMode: "afterEvaluate" });
    const script = new Script("");
    checkpoint = () => script.runInContext(context);
  }
  uses = 0;
  checkpoint();
}

export class WeakReference {
  private readonly target: WeakRef<Value & object> | undefined;
  private readonly lasting: Value;

  constructor(value: Value) {
    if (++uses >= USES_PER_RELEASE) releaseReferents();
    this.target = isCollectable(value) ? new WeakRef(value) : undefined;
    this.lasting = this.target === undefined ? value : null;
  }

  /** `undefined` once the object has been collected. */
  get(): Value | undefined {
    if (this.target === undefined) return this.lasting;
    if (++uses >= USES_PER_RELEASE) releaseReferents();
    return this.target.deref();
  }
}

/** How often `collectGarbage` has run. */
export let collections = 0;
let collector: (() => void) | undefined;

/** The flag is put back at once, as V8 refuses cached code that was made under other flags. */
function exposeCollector(): () => void {
  const { setFlagsFromString } = nodeModule("node:v8");
  setFlagsFromString("--expose-gc");
  const collect: () => void = nodeModule("node:vm").runInNewContext("gc");
  setFlagsFromString("--no-expose-gc");
  return collect;
}

export function collectGarbage(): void {
  releaseReferents();
  (collector ??= globalThis.gc ?? exposeCollector())();
  collections++;
}
