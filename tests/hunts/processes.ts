/** Running the command and SBCL, and the settings of a hunt. */
import { execFile, spawnSync } from "node:child_process";
import { CLEAT } from "../support/lisp.ts";

/** How many times its usual size a hunt is, and where its seeds start. */
export const SCALE = Number(process.env.CLEAT_HUNT_SCALE ?? 1);
export const FIRST_SEED = Number(process.env.CLEAT_HUNT_SEED ?? 0);

/** CI also runs the limits on other versions of Node. */
export const NODE = process.env.CLEAT_TEST_NODE ?? process.execPath;

export const HAS_SBCL = spawnSync("sbcl", ["--version"]).error === undefined;

export interface Ending {
  /** The exit status, or the signal that ended the process. */
  status: number | string;
  stdout: string;
  stderr: string;
}

export function run(program: string, args: string[], options = {}): Promise<Ending> {
  const settings = { timeout: 110_000, killSignal: 9, maxBuffer: 1 << 28, ...options };
  return new Promise((resolve) => {
    execFile(program, args, settings, (error, stdout, stderr) =>
      resolve({ status: error?.signal ?? error?.code ?? 0, stdout, stderr }),
    ).stdin.end();
  });
}

export function runCleat(args: string[], options = {}): Promise<Ending> {
  return run(NODE, [CLEAT, ...args], options);
}
