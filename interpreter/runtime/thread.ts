/** A Lisp thread, and the flag by which the one that is running is asked to attend to something. */
import { BuiltInObject } from "../objects/built-in.ts";
import type { Value } from "../objects/value.ts";
import type { Fiber } from "./native.ts";
import type { ThreadState } from "./thread-state.ts";
import type { WaitQueue } from "./waiting.ts";

/** Generated code tests it in each loop and each function that calls another. */
export const interruptFlag = new Int32Array(new SharedArrayBuffer(4));

/** The bit that asks for `ext:interactive-interrupt`. Set it with `Atomics.or`, then notify. */
export const INTERRUPT_REQUESTED = 1;
/** On while a time limit runs that no tick watches. */
export const CLOCK_RUNNING = 2;
/** A time slice has ended. */
export const TICK = 4;
/** The running thread has `interruptions`. */
export const INTERRUPTIONS = 8;
/** Another thread asks for a look at how full the heap is. */
export const HEAP_CHECK = 16;

export function setFlag(bit: number, on: boolean): void {
  if (((interruptFlag[0] & bit) !== 0) === on) return;
  if (on) Atomics.or(interruptFlag, 0, bit);
  else Atomics.and(interruptFlag, 0, ~bit);
}

/** What a thread waits for. */
export interface Wait {
  /** A noun phrase, or the Lisp object, for reports. */
  readonly what: string | Value;
  /** A reading of `performance.now()`. */
  readonly until: number;
  readonly descriptors?: readonly number[];
  readonly write?: boolean;
}

export interface TimeLimit {
  deadline: number;
  expired: boolean;
  /** Makes what is thrown, and is told whether that is for the first time. */
  expire(first: boolean): unknown;
}

export class LispThread extends BuiltInObject {
  name: string;
  /** What the MP package knows of it. */
  record: Value = null;
  /** `undefined` for the host's own stack, and for a thread that has not begun or has ended. */
  fiber: Fiber | undefined = undefined;
  /** Gives the fiber its turn, in the asynchronous context of the code that started it. */
  inContext: (turn: () => boolean) => boolean = (turn) => turn();
  /** Whether it is on no stack but its own, so that the scheduler may resume it. */
  suspended = false;
  /** Set aside while another thread runs. */
  state: ThreadState | undefined = undefined;
  /** How many it has seen in this turn. */
  ticks = 0;
  /** Whether it has been preempted since it last waited. */
  busy = false;
  /** When this turn ends, if that is before the ticks say. */
  turnEnds: number | undefined = undefined;
  wait: Wait | undefined = undefined;
  /** Whether something has ended the wait. */
  awake = false;
  /** Whether JavaScript awaits its result, and so must hear of a deadlock. */
  awaited = false;
  deadlocked = false;
  /** Whether it runs the command's script or REPL. */
  isMain = false;
  ended = false;
  joiners: WaitQueue | undefined = undefined;
  /** Functions that it is to call at its next poll. */
  readonly interruptions: (() => void)[] = [];
  limit: TimeLimit | undefined = undefined;
  /** How many regions it is in that hold back interrupts, time limits and preemption. */
  deferred = 0;
  /** How many synchronous calls from JavaScript it is in. The event loop cannot run under those. */
  pinned = 0;

  constructor(name: string) {
    super();
    this.name = name;
  }

  get className(): string {
    return "MP:PROCESS";
  }

  override describe(): string {
    return JSON.stringify(this.name);
  }
}

/** The stack of the event loop, on which callbacks and synchronous calls run. */
export const HOST_THREAD = new LispThread("main");
HOST_THREAD.pinned = 1;

export const running: { thread: LispThread } = { thread: HOST_THREAD };

/** Those that have begun and not ended, oldest first. The host's is not among them. */
export const threads = new Set<LispThread>();

/** Its identity serves as an owner or as a key. */
export function currentThread(): LispThread {
  return running.thread;
}

/** Makes the flag say what the running thread needs. */
export function refreshFlag(): void {
  const { limit, fiber, interruptions } = running.thread;
  setFlag(CLOCK_RUNNING, limit !== undefined && (fiber === undefined || limit.expired));
  setFlag(INTERRUPTIONS, interruptions.length > 0);
}
