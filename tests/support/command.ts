import { spawn, spawnSync } from "node:child_process";
import { CLEAT } from "./lisp.ts";

/** Runs the command to its end in a folder, which is also its home. */
export function runCleat(folder: string, args: string[], input: string | Buffer = "", env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLEAT, ...args], {
    cwd: folder,
    env: { ...process.env, HOME: folder, ...env },
    input,
    encoding: "utf8",
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}

/** Sends SIGINT each time that the command prints "ready". Its input stays open. */
export function interruptCleat(folder: string, args: string[]) {
  const child = spawn(process.execPath, [CLEAT, ...args], { cwd: folder });
  const output = { stdout: "", stderr: "" };
  child.stderr.on("data", (data) => (output.stderr += data));
  child.stdout.on("data", (data) => {
    output.stdout += data;
    if (String(data).includes("ready")) child.kill("SIGINT");
  });
  return new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
}
