/**
 * Which thread runs. Each but the host's is a fiber, and only one runs at a time.
 *
 * Usually the event loop gives each ready thread a turn, and a thread that waits suspends. A *pinned*
 * stack, which JavaScript has called synchronously, cannot go back to the event loop. So it gives the
 * other threads their turns itself, and watches their clocks and descriptors in the loop's stead.
 */
import { type Native, native } from "./native.ts";
import {
  HOST_THREAD,
  INTERRUPT_REQUESTED,
  interruptFlag,
  type LispThread,
  refreshFlag,
  running,
  setFlag,
  threads,
  TICK,
  type Wait,
} from "./thread.ts";
import { restoreThreadState, saveThreadState } from "./thread-state.ts";
import { restoreValues, saveValues } from "./values.ts";

/** What the program around the instance decides. */
export const scheduling: {
  /** False while nothing but Lisp can have work for the event loop. */
  eventLoopInUse: boolean;
  /** Whether a thread that JavaScript does not await keeps the process alive. */
  keepAlive: boolean;
  /** The thread that Ctrl-C is for, unless a callback is running. */
  foreground: LispThread | undefined;
  /** While the REPL's editor has the keyboard, Ctrl-C is for it, or for a callback. */
  editing: boolean;
  /** Called when every thread waits. */
  onIdle: () => void;
  /** Hands a Ctrl-C to the thread that it is for, unless that one is running. */
  routeInterrupt: () => void;
  /** Whether the event loop has work that must not wait for a busy script. */
  eventIsUrgent: () => boolean;
} = {
  eventLoopInUse: true,
  keepAlive: true,
  foreground: undefined,
  editing: false,
  onIdle: () => undefined,
  routeInterrupt: () => undefined,
  eventIsUrgent: () => false,
};

/** While `depth` is above 0, no other thread runs. `withoutSwitching` is the usual way to raise it. */
export const noSwitching: { depth: number } = { depth: 0 };

/** The threads that can run. Those whose wait has ended go before those that gave up a turn. */
const ready = { woken: new Set<LispThread>(), yielded: new Set<LispThread>() };
/** The last of those that gave up a turn to have had another, and until when it may claim more. */
const slice: { owner: LispThread | undefined; ends: number; claimed: boolean } = {
  owner: undefined,
  ends: 0,
  claimed: false,
};
let turnPlanned = false;
let tickRequested = false;

// A host's tests may replace these with fakes.
const { setImmediate, setTimeout, clearTimeout } = globalThis;

/** How long woken threads may take turns before a busy one, and the event loop, have theirs. */
const ROUND_MS = 2;
/** How long a busy thread that keeps handing over to others stays ahead of the other busy ones. */
const SLICE_MS = 10;
/** How long a busy thread goes on once it has woken another, for which it may well be spinning. */
const HAND_OVER_MS = 0.1;
/** No call that blocks sees Ctrl-C, so none lasts longer than this. */
const LONGEST_POLL_MS = 100;
/** For a descriptor that the event loop cannot watch. */
const RECHECK_MS = 10;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** In bytes: enough for a switch, which a full stack must not stop half way, and to compile its code. */
const ROOM_TO_SWITCH = 1 << 16;
let filler: undefined[] | undefined;

/** Throws what a full stack throws, while that still does no harm. */
export function ensureRoomToSwitch(): void {
  if (running.thread !== HOST_THREAD && addon().stackRoom() > 2 * ROOM_TO_SWITCH) return;
  // Arguments take up the stack faster than frames do.
  Reflect.apply(
    Function.prototype,
    undefined,
    (filler ??= Array.from({ length: ROOM_TO_SWITCH / 8 })),
  );
}

function anyReady(): boolean {
  return ready.woken.size + ready.yielded.size > 0;
}

function addon(): Native {
  return native() as Native;
}

/** Has a tick arrive soon, if the running thread has rivals or a time limit. */
export function watchClock(): void {
  const thread = running.thread;
  const watched = thread.limit !== undefined && thread.fiber !== undefined;
  if (tickRequested || !(watched || hasRivals(thread))) return;
  tickRequested = true;
  addon().requestTick(interruptFlag.buffer, TICK);
}

export function takeTick(): void {
  if ((interruptFlag[0] & TICK) === 0) return;
  setFlag(TICK, false);
  tickRequested = false;
}

/** The event loop is a rival of a thread that an embedder started, but not of a lone script. */
export function hasRivals(thread: LispThread): boolean {
  if (thread === HOST_THREAD) return threads.size > 0;
  return threads.size > 1 || thread !== scheduling.foreground || scheduling.eventIsUrgent();
}

function become(thread: LispThread): void {
  running.thread.state = saveThreadState();
  running.thread = thread;
  restoreThreadState(thread.state);
  thread.state = undefined;
  refreshFlag();
}

function giveTurn(thread: LispThread): void {
  const { fiber } = thread;
  if (!(ready.woken.delete(thread) || ready.yielded.delete(thread)) || fiber === undefined) return;
  const resumer = running.thread;
  thread.suspended = false;
  thread.ticks = 0;
  thread.turnEnds = undefined;
  become(thread);
  takeTick();
  watchClock();
  const ended = thread.inContext(() => addon().resume(fiber));
  become(resumer);
  if (ended) thread.fiber = thread.state = undefined;
}

/** A thread that becomes ready meanwhile waits for the next round. */
function runRound(): void {
  for (const thread of [...ready.woken, ...ready.yielded]) giveTurn(thread);
}

function runFromEventLoop(): void {
  turnPlanned = false;
  const end = performance.now() + ROUND_MS;
  for (const thread of ready.woken) {
    giveTurn(thread);
    if (performance.now() >= end) break;
  }
  const now = performance.now();
  if (!slice.claimed || now >= slice.ends) {
    [slice.owner] = ready.yielded;
    slice.ends = now + SLICE_MS;
  }
  slice.claimed = false;
  if (slice.owner !== undefined) giveTurn(slice.owner);
  if (!anyReady()) scheduling.onIdle();
  planTurn();
}

function planTurn(): void {
  if (turnPlanned || !anyReady()) return;
  turnPlanned = true;
  if (scheduling.keepAlive) setImmediate(runFromEventLoop);
  else setTimeout(runFromEventLoop).unref();
}

/** Ends the thread's wait. It is harmless at any other time. */
export function wake(thread: LispThread): void {
  thread.awake = true;
  if (!thread.suspended || ready.yielded.has(thread)) return;
  ready.woken.add(thread);
  planTurn();
  const waker = running.thread;
  if (!waker.busy || waker.turnEnds !== undefined) return;
  waker.turnEnds = performance.now() + HAND_OVER_MS;
  setFlag(TICK, true);
}

function suspend(thread: LispThread): void {
  thread.suspended = true;
  addon().suspend();
}

/**
 * Lets other threads have a turn: all that are ready, or only those that have been woken. A thread
 * that stands back for the latter would otherwise wait out the slice of each busy one, every time.
 */
export function yieldTurn(to: "all" | "woken" = "all"): void {
  const thread = running.thread;
  if (noSwitching.depth > 0 || threads.size === 0) return;
  ensureRoomToSwitch();
  const values = saveValues();
  if (thread.pinned > 0) {
    watchWaits([...threads], 0);
    runRound();
    takeTick();
    watchClock();
  } else {
    if (to === "woken" && thread === slice.owner) slice.claimed = true;
    (to === "woken" && !thread.busy ? ready.woken : ready.yielded).add(thread);
    planTurn();
    suspend(thread);
  }
  restoreValues(values);
}

function suspendFor(thread: LispThread, { until, descriptors = [], write = false }: Wait): void {
  const end = (): void => wake(thread);
  const { keepAlive } = scheduling;
  const watches = descriptors.map((descriptor) => addon().watch(descriptor, write, keepAlive, end));
  const delay = Math.min(
    until - performance.now(),
    watches.includes(undefined) ? RECHECK_MS : Infinity,
  );
  const timer =
    delay === Infinity
      ? undefined
      : setTimeout(end, Math.min(Math.max(1, Math.ceil(delay)), LONGEST_TIMER_MS));
  if (!keepAlive) timer?.unref();
  thread.busy = false;
  suspend(thread);
  clearTimeout(timer);
  for (const watch of watches) if (watch !== undefined) addon().unwatch(watch);
}

/**
 * Blocks for at most `longest`, and wakes those of the threads whose time or descriptor has come.
 * False if none of them waits for either.
 */
function watchWaits(candidates: readonly LispThread[], longest: number): boolean {
  const waiting = candidates.filter(({ wait, awake }) => wait !== undefined && !awake);
  const readers: LispThread[] = [];
  const pairs: number[] = [];
  let soonest = Infinity;
  for (const thread of waiting) {
    const { until, descriptors = [], write = false } = thread.wait as Wait;
    soonest = Math.min(soonest, until);
    for (const descriptor of descriptors) {
      readers.push(thread);
      pairs.push(descriptor, Number(write));
    }
  }
  if (soonest === Infinity && readers.length === 0) return false;
  const delay = Math.max(0, Math.min(longest, soonest - performance.now()));
  if (readers.length > 0) {
    if (addon().poll(pairs, Math.ceil(Math.min(delay, LONGEST_POLL_MS))))
      readers.forEach((thread, index) => pairs[2 * index + 1] !== 0 && wake(thread));
  } else if (delay > 0) {
    const seen = interruptFlag[0];
    const longer = (seen & INTERRUPT_REQUESTED) === 0 ? Infinity : 1;
    Atomics.wait(interruptFlag, 0, seen, Math.min(delay, longer));
  }
  const now = performance.now();
  for (const thread of waiting) if ((thread.wait as Wait).until <= now) wake(thread);
  return true;
}

/** Waits without the event loop. False if nothing could ever end the wait. */
function blockFor(thread: LispThread, interrupted: () => boolean): boolean {
  const alone = noSwitching.depth > 0 || threads.size === 0;
  for (;;) {
    scheduling.routeInterrupt();
    if (!alone) runRound();
    if (thread.awake || interrupted()) return true;
    const others = alone ? [] : [...threads].filter(({ suspended }) => suspended);
    const busy = !alone && anyReady();
    if (!watchWaits([thread, ...others], busy ? 0 : Infinity) && !busy) return false;
  }
}

/**
 * Stops the running thread until it is woken, its time or descriptor comes, or `interrupted` holds.
 * It may also return for no reason. False if nothing could ever end the wait.
 */
export function pause(wait: Wait, interrupted: () => boolean): boolean {
  const thread = running.thread;
  if (interrupted()) return true;
  const needsLoop = scheduling.eventLoopInUse || threads.size > 1;
  thread.awake = false;
  thread.wait = wait;
  try {
    if (thread.pinned > 0 || noSwitching.depth > 0 || !needsLoop)
      return blockFor(thread, interrupted);
    suspendFor(thread, wait);
    return !thread.deadlocked;
  } finally {
    thread.deadlocked = false;
    thread.wait = undefined;
    watchClock();
  }
}
