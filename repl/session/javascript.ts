/** Makes the JavaScript that a program calls behave as if it had the process to itself. */
import type { Readable, Writable } from "node:stream";
import { inspect } from "node:util";
import type { Failure } from "../../interpreter/kernel.ts";
import { nodeModule } from "../../interpreter/runtime/node-modules.ts";
import { finish, finishOnQuit } from "./ending.ts";
import { api, kernel, streams } from "./lisp.ts";
import { forbidQuickExit } from "./quick-exit.ts";
import { forwardSignals } from "./signals.ts";
import { openStandardInput } from "./standard-input.ts";

let used = false;

/** Whether callbacks may be pending. */
export function usesJavaScript(): boolean {
  return used;
}

/** A worker's own streams pass through the main thread, and would lag behind Lisp's output. */
function forwardTo(target: typeof streams.standardOutput, descriptor: number): Writable {
  const stream = nodeModule("node:stream");
  const writable = new stream.Writable({
    write(chunk: Buffer, _encoding, done): void {
      finishOnQuit(() => {
        streams.flushStandardStreams();
        target.channel.write(chunk);
        target.channel.flush();
      });
      const lineStart = chunk.lastIndexOf("\n") + 1;
      const before = lineStart === 0 ? target.column() : 0;
      target.setColumn(before + chunk.subarray(lineStart).toString().length);
      done();
    },
  });
  const terminal = target.isInteractive() && terminalProperties(descriptor);
  return Object.assign(writable, { fd: descriptor, isTTY: terminal !== false }, terminal);
}

/** What libraries use of a stream that says that it is a terminal. */
function terminalProperties(descriptor: number): object {
  const { WriteStream }: typeof import("node:tty") = api.host.distribution.require("node:tty");
  const { columns, rows } = new WriteStream(descriptor);
  const { clearLine, clearScreenDown, cursorTo, moveCursor } = WriteStream.prototype;
  const { getColorDepth, getWindowSize, hasColors } = WriteStream.prototype;
  const methods = { clearLine, clearScreenDown, cursorTo, moveCursor };
  return { columns, rows, getColorDepth, getWindowSize, hasColors, ...methods };
}

function asFailure(thrown: unknown, what: string): Failure {
  const detail = thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : inspect(thrown);
  const report = `${what}: ${detail}`;
  const plain = { type: "ERROR", report, location: undefined, frames: [], condition: null };
  return kernel.failureBehind(thrown) ?? plain;
}

/** `onFailure` hears of an error in a callback, and of a rejection that nobody handles. */
export function connectJavaScript(onFailure: (failure: Failure) => void): void {
  const escaped =
    (what: string) =>
    (thrown: unknown): void =>
      thrown instanceof api.Quit ? finish(thrown.status) : onFailure(asFailure(thrown, what));
  kernel.boundary.quit = finish;
  kernel.boundary.beforeJavaScript = (): void => {
    if (used) return;
    used = true;
    forbidQuickExit();
    api.useEventLoop();
    const stdout = forwardTo(streams.standardOutput, 1);
    const stderr = forwardTo(streams.standardError, 2);
    let stdin: Readable | undefined;
    Object.defineProperties(process, {
      stdin: { get: () => (stdin ??= openStandardInput()) },
      stdout: { value: stdout },
      stderr: { value: stderr },
    });
    forwardSignals();
    globalThis.console = new console.Console(stdout, stderr);
    process.exit = (status): never => {
      throw new api.Quit(Number(status ?? process.exitCode ?? 0) & 0xff);
    };
    process.on("uncaughtException", escaped("Uncaught JavaScript exception"));
    process.on("unhandledRejection", escaped("Unhandled promise rejection"));
  };
}
