/** The koffi addon and the few parts of the C library that the rest stands on. */
import type { LibraryHandle } from "koffi";
import { loadAddon, requireCapability, simpleError } from "../interpreter/api.ts";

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

/** What C calls for the address of `errno`. */
export const ERRNO_FUNCTION = ERRNO_FUNCTIONS[process.platform] ?? "__errno_location";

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
  return {
    koffi,
    process: library,
    calloc: library.func("calloc", "uintptr_t", ["size_t", "size_t"]),
    free: library.func("free", "void", ["uintptr_t"]),
    memmove: library.func("memmove", "void", ["void *", "void *", "size_t"]),
    strlen: library.func("strlen", "size_t", ["uintptr_t"]),
    errnoAddress: library.func(ERRNO_FUNCTION, "void *", []),
  };
}
