/** Cleat: a Common Lisp to run inside a JavaScript program. */

export interface LispOptions {
  /** Receives what Lisp writes to standard output. The default is the process's own. */
  stdout?: (text: string) => void;
  /** Receives what Lisp writes to standard error. The default is the process's own. */
  stderr?: (text: string) => void;
  /** How long each call from JavaScript may run. The default is no limit. */
  timeoutMs?: number;
  /** Each defaults to true. They guard against accidents, not against hostile code. */
  allow?: { files?: boolean; ffi?: boolean; sql?: boolean; js?: boolean };
}

/** A Lisp object with no JavaScript counterpart. Passed back, it is the same object. */
export interface LispObject {
  /** The object as PRIN1 prints it. */
  toString(): string;
}

// What Lisp returns is known only to the caller, as with `JSON.parse`.
/* eslint-disable @typescript-eslint/no-explicit-any */

/** Anything at all. The function type is spelled out so that an arrow's parameters need no types. */
export type Argument = ((...args: any[]) => unknown) | NonNullable<unknown> | null | undefined;

/** One Lisp. Every method is synchronous, and throws a `LispError` for an unhandled condition. */
export interface Lisp {
  /** Evaluates each form of the source, and returns the first value of the last. */
  eval(source: string): any;
  /** Like `eval`, but returns all the values of the last form. */
  evalValues(source: string): any[];
  /** Calls a function, or the function of a name as Lisp source would write it. */
  call(callee: string | LispObject, ...args: Argument[]): any;
  /** Makes a JavaScript function the global Lisp function of that name. */
  define(name: string, fn: (...args: any[]) => unknown): void;
  /** Loads a source or compiled file. */
  load(path: string): void;
  /** Closes the instance's files, databases and callbacks. It cannot be used afterwards. */
  dispose(): void;
}

/** A condition that Lisp did not handle. Its `message` is the condition's report. */
export declare class LispError extends Error {
  constructor(message: string, type: string, backtrace: string[]);
  /** The name of the condition's class, or `"TIMEOUT"`, `"QUIT"` or `"DISPOSED"`. */
  readonly type: string;
  /** The program's Lisp functions, innermost first, each with its place where that is known. */
  readonly backtrace: string[];
}

/** Makes a Lisp that shares nothing with any other. */
export declare function createLisp(options?: LispOptions): Lisp;
