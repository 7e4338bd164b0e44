/** What the main thread, which has the terminal and the signals, and the Lisp thread tell each other. */
import type { ProgramLocation } from "../interpreter/extensions/programs/program-file.ts";

export interface SignalLine {
  /** The status with which a signal asks Lisp to quit. Lisp makes it -1 once it has heard. */
  readonly ending: Int32Array;
  /** The main thread adds one to it for each `listening` message. */
  readonly receipt: Int32Array;
  /** How many `signal` messages are on their way. A busy script lets the event loop take them. */
  readonly undelivered: Int32Array;
}

/** What the worker starts with. */
export interface Setup {
  /** In bytes. */
  readonly heapLimit: number;
  readonly signals: SignalLine;
  /** Set in a standalone program. */
  readonly program: ProgramLocation | undefined;
}

export interface Step {
  readonly kind:
    "load" | "eval" | "print" | "stdin" | "install" | "build" | "program" | "swank" | "serve";
  readonly text: string;
}

export interface Job {
  readonly steps: readonly Step[];
  readonly script: string | undefined;
  readonly args: readonly string[];
  /** How the REPL reads its entries, if it runs after the steps. */
  readonly repl: "editor" | "plain" | undefined;
  readonly init: boolean;
}

/** What the main thread has done to the standard input, which other processes may share. */
export type InputChange = "none" | "unblocked" | "unknown";

export interface ReadRequest {
  /** Lisp for the REPL, or a line of text for the program. */
  readonly syntax: "lisp" | "text";
  readonly prompt: string;
  /** How much of the line the program's own output has filled. */
  readonly column: number;
  readonly initial: string;
  /** Whether the prompt is the debugger's. */
  readonly alert: boolean;
}

/** Ctrl-C cancels, and Ctrl-D ends the input. */
export type Entry = { readonly text: string } | "cancelled" | "end";

/** A question about the Lisp's symbols. Each is answered with a list of strings, or with nothing. */
export interface Question {
  readonly about: "completions" | "parameters";
  readonly token: string;
  /** For a keyword, the first two words of the list around it, and the first of the one around that. */
  readonly context?: readonly string[];
}

export type ToLisp =
  | { readonly kind: "job"; readonly job: Job; readonly input: InputChange }
  /** Wakes a thread that waits for callbacks, and so polls no flag. */
  | { readonly kind: "interrupt" }
  | { readonly kind: "signal"; readonly signal: NodeJS.Signals }
  | { readonly kind: "entry"; readonly id: number; readonly entry: Entry; readonly columns: number }
  | { readonly kind: "question"; readonly id: number; readonly question: Question };

export type FromLisp =
  | {
      readonly kind: "ready";
      readonly interruptFlag: Int32Array;
      /** Standard output that is not written yet, followed by zeros. */
      readonly unwritten: Uint8Array;
    }
  | {
      readonly kind: "read";
      readonly id: number;
      readonly request: ReadRequest;
      /** The main thread adds one to it after each message, for a Lisp that blocks. */
      readonly bell: Int32Array;
    }
  | { readonly kind: "answer"; readonly id: number; readonly answer: string[] | undefined }
  /** The program's JavaScript has begun, or ceased, to listen for a signal. */
  | { readonly kind: "listening"; readonly signal: NodeJS.Signals; readonly wanted: boolean }
  /** Output of a callback that runs while an entry is being edited. */
  | { readonly kind: "output"; readonly text: string };

export const STATUS = { failure: 1, usage: 2, interrupted: 130 } as const;
