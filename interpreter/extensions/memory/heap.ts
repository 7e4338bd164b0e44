/**
 * A limit on the heap below V8's own, which leaves room to handle reaching it. Another thread asks
 * for a look at the heap, at Lisp's next poll: the command's main thread, or one started here.
 */
import type { Worker } from "node:worker_threads";
import { toLispBoolean } from "../../objects/symbol.ts";
import { makeString } from "../../objects/string.ts";
import { callLisp } from "../../runtime/errors.ts";
import { hooks } from "../../runtime/hooks.ts";
import { host, onShutdown } from "../../runtime/host.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { HEAP_CHECK, interruptFlag } from "../../runtime/thread.ts";
import { restoreValues, saveValues } from "../../runtime/values.ts";
import { collectGarbage } from "../../runtime/weak-references.ts";

const WATCH_INTERVAL_MS = 4;
/** What handlers and cleanups may take beyond what is live, before the next condition. */
const LEAST_ALLOWANCE = 8 * 2 ** 20;

/** What EXT:SET-LIMIT set. */
let lowered: number | undefined;
/** Above the limit, once a collection has been made in vain: the size that calls for another. */
let nextCollection = 0;
let watcher: Worker | undefined;

/** The limit that Lisp started with. */
export function largestHeapLimit(): number {
  return host.heapLimit ?? nodeModule("node:v8").getHeapStatistics().heap_size_limit;
}

export function heapLimit(): number {
  return lowered ?? largestHeapLimit();
}

function stopWatching(): void {
  void watcher?.terminate();
  watcher = undefined;
}

function startWatching(): Worker {
  const source = `
    const flag = require("node:worker_threads").workerData;
    setInterval(() => Atomics.or(flag, 0, ${HEAP_CHECK}), ${WATCH_INTERVAL_MS});`;
  const { Worker } = nodeModule("node:worker_threads");
  const worker = new Worker(source, { eval: true, execArgv: [], workerData: interruptFlag });
  worker.unref();
  onShutdown(stopWatching);
  // The limit holds from the moment that it is set.
  Atomics.and(interruptFlag, 0, ~HEAP_CHECK);
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (
    let tries = 0;
    tries < 5000 && (Atomics.load(interruptFlag, 0) & HEAP_CHECK) === 0;
    tries++
  ) {
    Atomics.wait(pause, 0, 0, 1);
  }
  return worker;
}

export function setHeapLimit(size: number): void {
  lowered = size < largestHeapLimit() ? size : undefined;
  nextCollection = 0;
  if (lowered === undefined) stopWatching();
  else watcher ??= startWatching();
}

/**
 * Leaves out the young generation, which is mostly garbage. V8 keeps specialised arrays outside its
 * heap, and only a lowered limit counts them.
 */
function bytesInUse(): number {
  const old = nodeModule("node:v8")
    .getHeapSpaceStatistics()
    .filter(({ space_name }) => space_name !== "new_space")
    .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
  return old + (lowered === undefined ? 0 : process.memoryUsage().arrayBuffers);
}

hooks.checkHeap = () => {
  const limit = heapLimit();
  const used = bytesInUse();
  if (used <= limit / 2) nextCollection = 0;
  if (used <= Math.max(limit, nextCollection)) return;
  // The storage of dead arrays is counted until a second collection.
  for (let round = 0; round < (lowered === undefined ? 1 : 2); round++) collectGarbage();
  const live = bytesInUse();
  nextCollection = live + Math.max(limit / 8, LEAST_ALLOWANCE);
  if (live <= limit) return;
  const values = saveValues();
  const setter = makeString(lowered === undefined ? "--heap-size" : "EXT:SET-LIMIT");
  callLisp("signal-heap-exhausted", limit, setter, toLispBoolean(lowered !== undefined));
  // A handler may have set the limit itself.
  if (heapLimit() === limit) setHeapLimit(Math.ceil(1.5 * Math.max(limit, live)));
  restoreValues(values);
};
