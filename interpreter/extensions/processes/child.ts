/** What RUN-PROGRAM needs of a running child. `spawned-child.ts` and `supervisor.ts` supply it. */
import { simpleError } from "../../runtime/errors.ts";
import { describeSystemError, type SystemError } from "../../primitives/pathnames/file-errors.ts";

/** A descriptor, nothing, a pipe to Lisp, or a file that only this child's output goes to. */
export type Stdio = number | "ignore" | "pipe" | { readonly spool: number };

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd: string | undefined;
  /** Input, output and error output. Without the third, that goes with the output. */
  readonly stdio: readonly Stdio[];
}

export interface Ending {
  readonly signaled: boolean;
  /** The exit code, or the number of the signal if that is known. */
  readonly code: number | null;
}

export type OutputPipe = 1 | 2;

export interface Child {
  readonly pid: number;
  /** `undefined` while it runs. By its end, the spools hold all that it wrote. */
  ending(wait: boolean): Ending | undefined;
  /** These two are as for a `Device`. What a child does not stay to read is dropped. */
  read(pipe: OutputPipe, into: Uint8Array, wait: boolean): number | undefined;
  write(octets: Uint8Array): number;
  close(pipe: 0 | OutputPipe): void;
  kill(signal: "SIGTERM" | "SIGKILL"): void;
  /** Closes the pipes, and leaves the child to itself. */
  release(): void;
}

export function cannotRun({ command }: Launch, error: SystemError): never {
  return simpleError("Cannot run ~s: ~a.", command, describeSystemError(error));
}
