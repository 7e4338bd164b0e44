/**
 * The calls of Linux that Node does not offer. Node gives a child sockets for pipes, which it
 * cannot open as `/dev/stderr`, and reports its end only to an event loop.
 */
import { accessSync, closeSync, constants, statSync } from "node:fs";
import { resolve } from "node:path";
import { attempt, type SystemError } from "../../primitives/pathnames/file-errors.ts";
import { systemName } from "../../primitives/pathnames/file-system.ts";
import { getSystemErrorName } from "node:util";
import type { Ending, Launch } from "./child.ts";

type Koffi = typeof import("koffi");

const DECLARATIONS = {
  pipe: "int pipe2(void *, int)",
  control: "int fcntl(int, int, int)",
  spawn: "int posix_spawn(void *, void *, void *, void *, void *, void *)",
  makeActions: "int posix_spawn_file_actions_init(void *)",
  addCopy: "int posix_spawn_file_actions_adddup2(void *, int, int)",
  addFolder: "int posix_spawn_file_actions_addchdir_np(void *, void *)",
  freeActions: "int posix_spawn_file_actions_destroy(void *)",
  makeAttributes: "int posix_spawnattr_init(void *)",
  setFlags: "int posix_spawnattr_setflags(void *, short)",
  setDefaultSignals: "int posix_spawnattr_setsigdefault(void *, void *)",
  setSignalMask: "int posix_spawnattr_setsigmask(void *, void *)",
  fillSignals: "int sigfillset(void *)",
  wait: "int waitpid(int, void *, int)",
  syscall: "long syscall(long, long, long)",
  makeWatcher: "int epoll_create1(int)",
  watch: "int epoll_ctl(int, int, int, void *)",
};

type Calls = Record<keyof typeof DECLARATIONS, (...args: unknown[]) => number>;

const O_CLOEXEC = 0o2000000;
const [F_GETFL, F_SETFL, F_DUPFD_CLOEXEC] = [3, 4, 1030];
const [SPAWN_SETSIGDEF, SPAWN_SETSIGMASK] = [4, 8];
const [ENOENT, EINTR, ENOEXEC] = [2, 4, 8];
const [EPOLL_CTL_ADD, EPOLLIN, EPOLLOUT] = [1, 1, 4];
const WNOHANG = 1;
const SYS_PIDFD_OPEN = 434;
/** More than any of the C library's opaque structures here takes. */
const OPAQUE_SIZE = 512;

/** As Node's own functions throw it. */
function systemError(number: number): Error & SystemError {
  const code = getSystemErrorName(-number);
  return Object.assign(new Error(code), { code, errno: -number });
}

function cString(text: string): Buffer {
  return Buffer.from(systemName(`${text}\0`));
}

/** As a shell would: the first file on the PATH that can be run, or else one that is there. */
function findProgram({ command, env, cwd }: Launch): string {
  if (command.includes("/")) return command;
  const files = (env.PATH ?? "/usr/bin:/bin")
    .split(":")
    .map((folder) => resolve(cwd ?? "", folder, command))
    .filter((file) => attempt(() => statSync(file, { throwIfNoEntry: false }))?.isFile());
  const runs = (file: string): boolean =>
    attempt(() => (accessSync(file, constants.X_OK), 1)) === 1;
  const found = files.find(runs) ?? files.at(0);
  if (found === undefined) throw systemError(ENOENT);
  return found;
}

export class Linux {
  private readonly koffi: Koffi;
  private readonly calls: Calls;

  constructor(koffi: Koffi) {
    const library = koffi.load(null);
    const declared = Object.entries(DECLARATIONS).map(([name, text]) => [name, library.func(text)]);
    this.koffi = koffi;
    this.calls = Object.fromEntries(declared);
  }

  private check(result: number): number {
    if (result < 0) throw systemError(this.koffi.errno());
    return result;
  }

  /** Gives Lisp's end, which does not block, and the child's. */
  pipe(lispReads: boolean): [number, number] {
    const ends = new Int32Array(2);
    this.check(this.calls.pipe(ends, O_CLOEXEC));
    const [own, other] = lispReads ? ends : ends.reverse();
    this.calls.control(own, F_SETFL, constants.O_NONBLOCK);
    return [own, other];
  }

  /** An array of C strings that ends in NULL, with the strings after it in the same storage. */
  private stringArray(texts: readonly string[]): Uint8Array {
    const strings = texts.map(cString);
    let end = 8 * (strings.length + 1);
    const storage = new ArrayBuffer(strings.reduce((size, { length }) => size + length, end));
    const octets = new Uint8Array(storage);
    const addresses = new BigUint64Array(storage, 0, strings.length);
    const start = this.koffi.address(octets);
    strings.forEach((string, index) => {
      addresses[index] = start + BigInt(end);
      octets.set(string, end);
      end += string.length;
    });
    return octets;
  }

  /** Node ignores SIGPIPE, which a child must not inherit. */
  private usualSignals(): Uint8Array {
    const { calls } = this;
    const [attributes, signals] = [new Uint8Array(OPAQUE_SIZE), new Uint8Array(OPAQUE_SIZE)];
    calls.makeAttributes(attributes);
    calls.setSignalMask(attributes, signals);
    calls.fillSignals(signals);
    calls.setDefaultSignals(attributes, signals);
    calls.setFlags(attributes, SPAWN_SETSIGDEF | SPAWN_SETSIGMASK);
    return attributes;
  }

  /** Starts the program with these as its first descriptors, and gives its number. */
  spawn(launch: Launch, descriptors: readonly number[]): number {
    const { calls } = this;
    const { command, args, env, cwd } = launch;
    const file = findProgram(launch);
    const actions = new Uint8Array(new ArrayBuffer(OPAQUE_SIZE));
    const copies: number[] = [];
    calls.makeActions(actions);
    try {
      descriptors.forEach((descriptor, target) => {
        // Few programs cope with a descriptor that does not block.
        const flags = calls.control(descriptor, F_GETFL, 0);
        calls.control(descriptor, F_SETFL, flags & ~constants.O_NONBLOCK);
        // A copy cannot be overwritten by an earlier action.
        copies.push(this.check(calls.control(descriptor, F_DUPFD_CLOEXEC, descriptors.length)));
        calls.addCopy(actions, copies[target], target);
      });
      if (cwd !== undefined) calls.addFolder(actions, cString(cwd));
      const pid = new Int32Array(1);
      const variables = this.stringArray(Object.entries(env).map((entry) => entry.join("=")));
      const run = (path: string, words: string[]): number =>
        calls.spawn(
          pid,
          cString(path),
          actions,
          this.usualSignals(),
          this.stringArray(words),
          variables,
        );
      let failure = run(file, [command, ...args]);
      if (failure === ENOEXEC) failure = run("/bin/sh", ["sh", file, ...args]);
      if (failure !== 0) throw systemError(failure);
      return pid[0];
    } finally {
      calls.freeActions(actions);
      for (const copy of copies) closeSync(copy);
    }
  }

  /** Does not wait. The code is unknown if C code of the user's has collected the child. */
  reap(pid: number): Ending | undefined {
    const status = new Int32Array(1);
    const found = this.calls.wait(pid, status, WNOHANG);
    if (found === 0 || (found < 0 && this.koffi.errno() === EINTR)) return undefined;
    if (found < 0) return { signaled: false, code: null };
    const signal = status[0] & 0x7f;
    return { signaled: signal !== 0, code: signal || (status[0] >> 8) & 0xff };
  }

  /** A descriptor that can be read once the child has ended, where the kernel has such. */
  endOf(pid: number): number | undefined {
    const descriptor = this.calls.syscall(SYS_PIDFD_OPEN, pid, 0);
    return descriptor < 0 ? undefined : descriptor;
  }

  /** A descriptor that can be read once any of these is ready. */
  anyOf(readable: readonly number[], writable: readonly number[]): number {
    const watcher = this.check(this.calls.makeWatcher(O_CLOEXEC));
    for (const descriptor of [...readable, ...writable]) {
      const event = Uint32Array.of(readable.includes(descriptor) ? EPOLLIN : EPOLLOUT, 0, 0, 0);
      this.calls.watch(watcher, EPOLL_CTL_ADD, descriptor, event);
    }
    return watcher;
  }
}

let loaded: Linux | null | undefined;

/** `null` on another system, or where koffi or one of the calls is missing. */
export function linux(): Linux | null {
  if (loaded !== undefined) return loaded;
  try {
    const suits = process.platform === "linux" && ["x64", "arm64"].includes(process.arch);
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return (loaded = suits ? new Linux(require("koffi")) : null);
  } catch {
    return (loaded = null);
  }
}
