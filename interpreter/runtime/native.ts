/** Cleat's own addon, which `extensions/threads/addon/` implements. It is optional. */
import { host } from "./host.ts";
import { nodeModule } from "./node-modules.ts";
import { WORKER_OPTION } from "./worker-option.ts";

declare const kind: unique symbol;
export type Fiber = bigint & { readonly [kind]: "fiber" };
export type Watch = bigint & { readonly [kind]: "watch" };

/** Negative, as `util.getSystemErrorName` takes it. */
export type Errno = number;
/** A numeric host and a port, or the path of a Unix socket and no port. */
export type Endpoint = [host: string, port: number | undefined];

export interface Native {
  /** `body` must not throw. It starts at the first `resume`. */
  createFiber(body: () => void, stackMb: number): Fiber | Errno;
  /** Runs the fiber until it suspends or ends, and says whether it ended. */
  resume(fiber: Fiber): boolean;
  /** Goes back to the stack that resumed this fiber. */
  suspend(): void;
  /** In bytes. For a fiber only. */
  stackRoom(): number;
  setFlags(flags: string): void;
  /** Ends the whole process, and runs nothing more of Node's or of any C library's. */
  exitAtOnce(status: number, makeInputBlock: boolean): never;
  /** Sets the bit in the buffer's first word, once, within five milliseconds. */
  requestTick(flag: ArrayBufferLike, bit: number): void;

  /** Each pair is a descriptor and 1 for writing. If any is ready, the seconds become which are. */
  poll(pairs: number[], timeoutMs: number): boolean;
  /** Has the event loop call `ready` once. `undefined` if it cannot watch such a descriptor. */
  watch(
    descriptor: number,
    write: boolean,
    keepAlive: boolean,
    ready: () => void,
  ): Watch | undefined;
  unwatch(watch: Watch): void;

  /** The family 0 is that of Unix sockets. */
  socket(family: 0 | 4 | 6, datagram: boolean): number | Errno;
  bind(descriptor: number, ...endpoint: Endpoint): 0 | Errno;
  connect(descriptor: number, ...endpoint: Endpoint): 0 | Errno;
  listen(descriptor: number, backlog: number): 0 | Errno;
  accept(descriptor: number): number | Errno;
  shutdown(descriptor: number, output: boolean): 0 | Errno;
  close(descriptor: number): 0 | Errno;
  receive(descriptor: number, into: Uint8Array): number | Errno;
  receiveFrom(descriptor: number, into: Uint8Array): [...Endpoint, count: number] | Errno;
  send(descriptor: number, octets: Uint8Array, ...to: Endpoint | []): number | Errno;
  socketName(descriptor: number, peer: boolean): [...Endpoint, 0] | Errno;
  /** Sets the option, or without a value reads it. */
  socketOption(descriptor: number, name: string, value?: number): number | Errno;
  lookUp(name: string): string[] | Errno;
  lookUpName(host: string): string | Errno;
}

/** It uses V8's own interface, so each major version of Node needs its own. */
export const NATIVE_FILE = `threads-${process.platform}-${process.arch}-${process.versions.modules}.node`;
export const NATIVE_BUILDER = "build-addon.js";

function advice(): string {
  const { packaging, root } = host.distribution;
  const command = `"node ${packaging === "folder" ? root : "node_modules/cleat-lisp/dist"}/${NATIVE_BUILDER}"`;
  const build = `Install a C++ compiler and Node's headers (on Debian, g++ and libnode-dev), and run ${command}`;
  if (packaging === "folder") return `${build}.`;
  return packaging === "bundle"
    ? `${build}. Then set CLEAT_ADDON to the path of the file that it names.`
    : `${build}. Then build this program again.`;
}

function lacksWorkerOption(): boolean {
  if (WORKER_OPTION === undefined || nodeModule("node:worker_threads").isMainThread) return false;
  return !`${process.execArgv} ${process.env.NODE_OPTIONS}`.includes(WORKER_OPTION);
}

/** All instances in one thread of Node share it. */
function open(path: string): Native {
  const key = Symbol.for(`cleat-lisp ${path}`);
  const known: Native | undefined = Reflect.get(process, key);
  if (known !== undefined) return known;
  const module = { exports: {} as Native };
  process.dlopen(module, path);
  Object.defineProperty(process, key, { value: module.exports });
  return module.exports;
}

/** The addon, or why there is none. */
function load(): Native | string {
  if (process.env.CLEAT_THREADS === "0") return "CLEAT_THREADS=0 has switched it off.";
  if (process.platform === "win32") return "It does not run on Windows, except under WSL.";
  if (lacksWorkerOption())
    return `On this version of Node, a Worker that uses it must have ${WORKER_OPTION} in its execArgv.`;
  try {
    const { distribution } = host;
    if (!process.env.CLEAT_ADDON && distribution.packaging === "bundle")
      return (
        "A bundle cannot hold it: mark Cleat external (with esbuild, --external:cleat-lisp), " +
        "or set CLEAT_ADDON to the path of an installation's dist/threads-*.node."
      );
    return open(process.env.CLEAT_ADDON || distribution.file(NATIVE_FILE));
  } catch (thrown) {
    const reason = thrown instanceof Error ? thrown.message.replaceAll("\n", " ") : String(thrown);
    const missing = /no such file/i.test(reason);
    const fault = missing ? "It is not built for this Node." : `It did not load (${reason}).`;
    return `${fault} ${advice()}`;
  }
}

let loaded: Native | string | undefined;

export function native(): Native | undefined {
  loaded ??= load();
  return typeof loaded === "string" ? undefined : loaded;
}

/** `undefined` if there are threads. Otherwise a message, which begins with `what`. */
export function threadsUnavailable(what = "Threads"): string | undefined {
  return native() ? undefined : `${what} need Cleat's native addon. ${String(loaded)}`;
}
