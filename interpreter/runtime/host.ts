/** What the program around an instance provides: the command line's worker, or `createLisp`. */
import type { Distribution } from "./distribution.ts";
import { errorOfType } from "./errors.ts";

export type Capability = "files" | "ffi" | "sql" | "js" | "network";

export interface Host {
  /** The product's own files. Set before anything runs. */
  distribution: Distribution;
  /** Where standard output and error go. `undefined` is the process's own file descriptor. */
  stdout: ((text: string) => void) | undefined;
  stderr: ((text: string) => void) | undefined;
  /** Blocks for more standard input, and gives "" at its end. `undefined` reads descriptor 0. */
  stdin: (() => string) | undefined;
  allow: Record<Capability, boolean>;
  /** In bytes, where the host has V8's own limit stand above it and asks for `HEAP_CHECK`. */
  heapLimit: number | undefined;
  /** Whether this is the one instance that may declare globals, as the command's is. */
  ownsGlobalScope: boolean;
  /** Called where a Ctrl-C is about to be signalled. It may throw a `Quit` instead. */
  beforeInterrupt: () => void;
  /** Surrounds the compilation of each script of a library module. */
  compileModule: <Compiled>(name: string, compile: () => Compiled) => Compiled;
}

export const host: Host = {
  distribution: undefined as unknown as Distribution,
  stdout: undefined,
  stderr: undefined,
  stdin: undefined,
  allow: { files: true, ffi: true, sql: true, js: true, network: true },
  heapLimit: undefined,
  ownsGlobalScope: false,
  beforeInterrupt: () => undefined,
  compileModule: (_, compile) => compile(),
};

/** Every way to a file, a process, C, a database, JavaScript or a socket passes through this first. */
export function requireCapability(capability: Capability): void {
  if (host.allow[capability]) return;
  const message = "This Lisp was created with allow.~a switched off.";
  errorOfType("error", {}, message, capability);
}

const finalizers = new Set<() => void>();

/** Registers the release of a file, connection or callback. The result cancels it. */
export function onShutdown(release: () => void): () => void {
  finalizers.add(release);
  return () => void finalizers.delete(release);
}

/** Releases what is still open, newest first, at exit or on `dispose`. */
export function shutDown(): void {
  for (const release of [...finalizers].reverse()) {
    if (finalizers.delete(release)) release();
  }
}
