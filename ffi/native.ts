/** The koffi addon and the few parts of the C library that the rest stands on. */
import type { LibraryHandle } from "koffi";
import { loadAddon, perThreadField, requireCapability, simpleError } from "../interpreter/api.ts";

export type Koffi = typeof import("koffi");
export type KoffiType = Parameters<Koffi["sizeof"]>[0];
export type NativeFunction = (...args: unknown[]) => unknown;

interface Native {
  readonly koffi: Koffi;
  /** Everything that the process has loaded. */
  readonly process: LibraryHandle;
  readonly calloc: (count: number, size: number) => number;
  readonly free: (address: number) => void;
  readonly memmove: (to: unknown, from: unknown, size: number) => void;
  readonly strlen: (address: number) => number;
  readonly errnoAddress: () => unknown;
}

const ERRNO_FUNCTIONS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "__error",
  freebsd: "__error",
  openbsd: "__errno",
  win32: "_errno",
};

let loaded: Native | undefined;

/** Every way to C passes through this. */
export function native(): Native {
  return (loaded ??= loadNative());
}

function loadNative(): Native {
  requireCapability("ffi");
  const koffi = loadAddon(
    "koffi",
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    (): Koffi => require("koffi"),
    (message) => simpleError("~a", message),
  );
  const library = koffi.load(process.platform === "win32" ? "ucrtbase.dll" : null);
  const errnoFunction = ERRNO_FUNCTIONS[process.platform] ?? "__errno_location";
  return {
    koffi,
    process: library,
    calloc: library.func("calloc", "uintptr_t", ["size_t", "size_t"]),
    free: library.func("free", "void", ["uintptr_t"]),
    memmove: library.func("memmove", "void", ["void *", "void *", "size_t"]),
    strlen: library.func("strlen", "size_t", ["uintptr_t"]),
    errnoAddress: library.func(errnoFunction, "void *", []),
  };
}

/**
 * Node changes C's `errno` at any time, so Lisp has its own: it is stored into C's before each
 * call, and read back after it.
 */
export const errno = {
  value: 0,
  /** C's own, of which each thread has one. Reading it costs far less than `koffi.errno`. */
  cell: undefined as Int32Array | undefined,
  findCell: (): Int32Array =>
    (errno.cell = new Int32Array(native().koffi.view(native().errnoAddress(), 4))),
};
perThreadField(errno, "value", () => 0);
perThreadField(errno, "cell", () => undefined);
