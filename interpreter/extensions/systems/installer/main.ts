/**
 * The installer is a process of its own, so that a Lisp which cannot wait for a promise can use it.
 * Its arguments are the store, the lock file or "", and the systems. Each line that it prints is
 * `progress`, `note` or `error`, a space and a text. `ql:install` is its one caller.
 */
import { install } from "./install.ts";

let last = "";

function report(kind: "progress" | "note" | "error", text: string): void {
  const line = `${kind} ${text.replaceAll("\n", " ")}\n`;
  if (line !== last) process.stdout.write((last = line));
}

const [store, lockFile, ...systems] = process.argv.slice(2);
// An orderly exit removes what has been staged.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
process.stdout.on("error", () => process.exit(1));
process.removeAllListeners("warning");

install(store, lockFile || undefined, systems, report).catch((thrown: Error) => {
  report("error", thrown.message);
  process.exitCode = 1;
});
