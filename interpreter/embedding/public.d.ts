/** Cleat: a Common Lisp to run inside a JavaScript program. */

declare global {
  // As in TypeScript's library "esnext.disposable", for projects that do not name that.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

export interface LispOptions {
  /** Receives what Lisp writes to standard output. The default is the process's own. */
  stdout?: (text: string) => void;
  /** Receives what Lisp writes to standard error. The default is the process's own. */
  stderr?: (text: string) => void;
  /** Receives each warning that Lisp does not handle, in place of standard error. */
  onWarning?: (warning: LispWarning) => void;
  /** How long each call from JavaScript may run. The default is no limit. */
  timeoutMs?: number;
  /**
   * Each defaults to true, but `network` only if no other is false. They guard against accidents,
   * not against hostile code.
   */
  allow?: { files?: boolean; ffi?: boolean; sql?: boolean; js?: boolean; network?: boolean };
  /** With `"json"`, plain objects, arrays, `false` and `null` cross both ways unchanged. */
  convert?: "json";
  /** Whether a `Date` converts to and from a time of CLSQL's, in UTC. */
  dates?: boolean;
}

/** What ends a call early. */
export interface Limits {
  /** In place of the instance's own. `Infinity` is no limit. */
  timeoutMs?: number;
  signal?: AbortSignal;
}

/** A Lisp object with no JavaScript counterpart. Passed back, it is the same object. */
export interface LispObject {
  /** The object as PRIN1 prints it. */
  toString(): string;
}

// What Lisp returns is known only to the caller, as with `JSON.parse`, who names it as `Result`.
/* eslint-disable @typescript-eslint/no-explicit-any */

/** Anything at all. The function type is spelled out so that an arrow's parameters need no types. */
export type Argument = ((...args: any[]) => unknown) | NonNullable<unknown> | null | undefined;

/** One Lisp. A condition that it does not handle is a `LispError`. */
export interface Lisp {
  /** Evaluates each form of the source, and returns the first value of the last. */
  eval<Result = any>(source: string): Result;
  /** Like `eval`, but returns all the values of the last form. */
  evalValues<Results extends unknown[] = any[]>(source: string): Results;
  /** Calls a function, or the function of a name as Lisp source would write it. */
  call<Result = any>(callee: string | LispObject, ...args: Argument[]): Result;
  /** Loads a source or compiled file. */
  load(path: string): void;
  /**
   * Like `eval`, as a Lisp thread with a deep stack. The event loop keeps running, calls may
   * overlap, and a host function's promise is awaited.
   */
  evalAsync<Result = any>(source: string): Promise<Result>;
  callAsync<Result = any>(callee: string | LispObject, ...args: Argument[]): Promise<Result>;
  loadAsync(path: string): Promise<void>;
  /** The same instance, with other limits on the calls that are made through the result. */
  with(limits: Limits): Lisp;
  /** Makes a JavaScript function the global Lisp function of that name. */
  define(name: string, fn: (...args: any[]) => unknown): void;
  /** Closes the instance's files, databases and callbacks. It cannot be used afterwards. */
  dispose(): void;
  [Symbol.dispose](): void;
}

/** Where a condition was signalled, as far as that is known. Lines and columns count from 1. */
export interface LispPlace {
  /** `"<eval>"` for the text of `eval`. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface LispWarning extends LispPlace {
  readonly message: string;
  /** The name of the condition's class. */
  readonly type: string;
  readonly condition?: LispObject;
}

/** A condition that Lisp did not handle. Its `message` is the condition's report. */
export declare class LispError extends Error implements LispPlace {
  constructor(message: string, type: string, backtrace: string[]);
  /** The name of the condition's class, or `"TIMEOUT"`, `"ABORTED"`, `"QUIT"` or `"DISPOSED"`. */
  readonly type: string;
  /** The program's Lisp functions, innermost first, each with its place where that is known. */
  readonly backtrace: string[];
  /** The same as calls, such as `(PRICE "tea" 3) at shop.lisp:4:7`, with standard functions too. */
  readonly frames: string[];
  /** The condition, to pass to its readers. */
  readonly condition?: LispObject;
  /** What a host function threw, or the signal's reason, if that began the error. */
  readonly cause?: unknown;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** Makes a Lisp that shares nothing with any other. */
export declare function createLisp(options?: LispOptions): Lisp;

/** The keyword of that name, for any instance: `"max-age"` is `:MAX-AGE`, and `"|id|"` is `:|id|`. */
export declare function keyword(name: string): LispObject;
