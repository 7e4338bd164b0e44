/** The Lisps to compare, and running one of them. */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

export interface Lisp {
  readonly name: string;
  /** The command that evaluates each form in turn, and then exits. */
  command(forms: readonly string[]): string[];
}

export const CLEAT_PATH = resolve("dist/cleat.js");

const each = (option: string, forms: readonly string[]): string[] =>
  forms.flatMap((form) => [option, form]);

export const CLEAT: Lisp = {
  name: "Cleat",
  command: (forms) => [process.execPath, CLEAT_PATH, ...each("-e", forms)],
};

export const SBCL: Lisp = {
  name: "SBCL",
  command: (forms) => [
    "sbcl",
    "--noinform",
    "--no-userinit",
    "--non-interactive",
    ...each("--eval", forms),
  ],
};

export const ECL: Lisp = {
  name: "ECL",
  command: (forms) => ["ecl", "--norc", ...each("--eval", [...forms, "(ext:quit)"])],
};

export function isInstalled(lisp: Lisp): boolean {
  return spawnSync(lisp.command([])[0], ["--version"]).error === undefined;
}

/** Runs a command to its end, and gives its output and the milliseconds that it took. */
export function timeCommand(
  [program, ...args]: string[],
  extra: NodeJS.ProcessEnv = {},
  cwd?: string,
): { output: string; milliseconds: number } {
  // Extra certificates add 60 ms to every start of Node.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...extra };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: "utf8",
    env,
    cwd,
    maxBuffer: 1 << 28,
  });
  const milliseconds = performance.now() - start;
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${stderr.slice(-2000)}`);
  return { output: stdout, milliseconds };
}
