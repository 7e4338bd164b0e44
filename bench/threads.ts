/** What the addon costs a program with one thread, the memory of threads, and the example's service. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { benchFile, namesIn, quoted } from "./comparison.ts";
import { CLEAT, isInstalled, type Lisp, SBCL, timeCommand } from "./lisps.ts";
import { geometricMean, median, startTable } from "./tables.ts";

const SETTINGS = [{ CLEAT_THREADS: "0" }, {}];
/** One in this many of the programs is run, which keeps the suite under three minutes. */
const SAMPLING = 4;
const DRIVER = `(load ${quoted(resolve("bench/driver.lisp"))})`;

/** The medians without the addon and with it. They take turns, so that any load falls on both. */
function bothWays(rounds: number, measure: (env: NodeJS.ProcessEnv) => number): number[] {
  const all = Array.from({ length: rounds }, () => SETTINGS.map(measure));
  return SETTINGS.map((_, index) => median(all.map((round) => round[index])));
}

function oneThread(): void {
  const row = startTable("One thread", "Without, ms", "With the addon, ms", "Ratio");
  const compare = (name: string, [without, using]: number[]): number => {
    row(name, without.toFixed(1), using.toFixed(1), (using / without).toFixed(3));
    return using / without;
  };
  const hello = CLEAT.command(['(write-line "Hello")']);
  compare(
    "start-up",
    bothWays(41, (env) => timeCommand(hello, env).milliseconds),
  );
  const sample = namesIn("programs").filter((_, index) => index % SAMPLING === 0);
  const ratios = sample.map((name) => {
    const forms = [
      DRIVER,
      `(load ${quoted(benchFile("programs", name))})`,
      `(measure-call "x" 'run)`,
    ];
    const time = (env: NodeJS.ProcessEnv): number =>
      Number(timeCommand(CLEAT.command(forms), env).output.trim().split(" ").at(-2));
    return compare(name, bothWays(3, time));
  });
  row("programs, geometric mean", "", "", geometricMean(ratios).toFixed(3));
}

const THOUSAND = `(let ((gate (mp:make-semaphore)))
  (dotimes (index 1000)
    (mp:process-run-function "idle" (lambda () (format nil "~r" index) (mp:wait-on-semaphore gate))))
  (loop until (= (mp:semaphore-wait-count gate) 1000) do (sleep 0.01))
  (princ (peak-kilobytes)))`;

function manyThreads(): void {
  const { output, milliseconds } = timeCommand(CLEAT.command([DRIVER, THOUSAND]));
  const row = startTable("Many threads", "Peak MB", "Whole process, ms");
  row("1,000 that wait", (Number(output) / 1024).toFixed(0), milliseconds.toFixed(0));
}

const CONNECTIONS = 16;

function requestsPerSecond(url: string, seconds: number): number {
  // SBCL's first replies can take longer than wrk's own two seconds.
  const options = ["-t1", `-c${CONNECTIONS}`, `-d${seconds}s`, "--timeout", "30s"];
  const { output } = timeCommand(["wrk", ...options, url]);
  if (/Non-2xx|Socket errors/.test(output)) throw new Error(`The service failed:\n${output}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]);
}

/** The original CLSQL keeps SQLite's handles in tables that threads corrupt, so those get locks. */
const SBCL_SET_UP = [
  "(require :asdf)",
  "(asdf:load-system :clsql-sqlite3)",
  `(do-symbols (name :sqlite3)
     (when (and (boundp name) (hash-table-p (symbol-value name)))
       (set name (make-hash-table :test (hash-table-test (symbol-value name)) :synchronized t))))`,
];

async function serve(lisp: Lisp, paths: readonly string[]): Promise<number[]> {
  const cwd = mkdtempSync(join(tmpdir(), "cleat-bench-"));
  const [program, ...args] = lisp.command([
    ...(lisp === SBCL ? SBCL_SET_UP : []),
    `(load ${quoted(resolve("examples/bank.lisp"))})`,
  ]);
  const env = { ...process.env, PORT: "0" };
  const server = spawn(program, args, { cwd, env, stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(server, "close");
  try {
    const url = await new Promise<string>((found, fail) => {
      let output = "";
      server.stdout.on("data", (data) => {
        const address = /Listening on (\S+)\n/.exec((output += data))?.[1];
        if (address !== undefined) found(address);
      });
      void ended.then(() => fail(new Error(`The example did not start on ${lisp.name}.`)));
    });
    // These first runs let V8 optimise, and SBCL compile its dispatch.
    for (const path of paths) requestsPerSecond(url + path, 8);
    return paths.map((path) => requestsPerSecond(url + path, 6));
  } finally {
    server.kill("SIGKILL");
    await ended;
    rmSync(cwd, { recursive: true });
  }
}

async function service(): Promise<void> {
  if (!isInstalled(SBCL) || spawnSync("wrk", ["--version"]).error)
    return console.log(
      "\nThe service needs Debian's sbcl, wrk, cl-hunchentoot and cl-sql-sqlite3.",
    );
  const paths = ["balance?account=1", "total"];
  const [peer, own] = [await serve(SBCL, paths), await serve(CLEAT, paths)];
  const row = startTable("Requests a second", "SBCL", "Cleat", "Cleat ÷ SBCL");
  paths.forEach((path, at) =>
    row(`/${path}`, peer[at].toFixed(0), own[at].toFixed(0), (own[at] / peer[at]).toFixed(2)),
  );
}

export async function main(words: readonly string[]): Promise<void> {
  const parts = { "one-thread": oneThread, "many-threads": manyThreads, service };
  const named = Object.entries(parts).filter(([name]) => words.includes(name));
  for (const [, part] of named.length > 0 ? named : Object.entries(parts)) await part();
}
