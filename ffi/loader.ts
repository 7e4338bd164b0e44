/** What Linux's loader knows of the files that it has mapped. Elsewhere these know nothing. */
import { native } from "./native.ts";

const RTLD_LAZY = 1;
const RTLD_NOLOAD = 4;
const RTLD_DI_LINKMAP = 2;

function call(name: string, result: string, types: string[], ...args: unknown[]): number {
  return Number(native().process.func(name, result, types)(...args));
}

/** Where the file that holds the address begins in memory. */
function fileBase(address: number | bigint): bigint {
  const information = new BigUint64Array(4);
  call("dladdr", "int", ["uintptr_t", "void *"], address, information);
  return information[1];
}

export function isInNode(address: number): boolean {
  if (process.platform !== "linux" || native().koffi.sizeof("void *") !== 8) return false;
  return fileBase(address) === fileBase(native().process.symbol("napi_create_object"));
}

/** The path at which the loader found a library that is loaded under the name. */
export function pathOfLibrary(name: string): string {
  if (process.platform !== "linux") return name;
  const { koffi } = native();
  const handle = call("dlopen", "uintptr_t", ["str", "int"], name, RTLD_LAZY | RTLD_NOLOAD);
  if (handle === 0) return name;
  const map = new BigUint64Array(1);
  const types = ["uintptr_t", "int", "void *"];
  const known = call("dlinfo", "int", types, handle, RTLD_DI_LINKMAP, map) === 0;
  // The name is the second member of `struct link_map`.
  const path: string = known ? koffi.decode(map[0], koffi.sizeof("void *"), "str") : name;
  call("dlclose", "int", ["uintptr_t"], handle);
  return path;
}
