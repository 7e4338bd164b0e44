/** CLSQL on SQLite: speed beside CLSQL 6.7 on SBCL and bare better-sqlite3, start-up, and memory. */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { bareWorkloads } from "./bare.ts";

/** The runner starts in the project's root. */
const CLEAT = resolve("dist/cleat.js");
const ROUNDS = 3;
const START_UP_ROUNDS = 15;

/** By the clock, and the processor time of all threads. */
type Milliseconds = [clock: number, processor: number];
type Measurements = Map<string, { milliseconds: Milliseconds; checksum: number }>;

function program(name: string): string {
  return resolve("bench/sql", `${name}.lisp`);
}

function run(command: string, args: readonly string[]): string {
  // Extra certificates add a fixed cost to every start of Node.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", env });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr.slice(0, 300)}`);
  return stdout;
}

function parse(output: string): Measurements {
  const lines = output.matchAll(/^([a-z-]+) (\d+) (\d+) (\d+)$/gm);
  return new Map(
    Array.from(lines, ([, name, clock, processor, sum]) => [
      name,
      { milliseconds: [+clock, +processor], checksum: +sum },
    ]),
  );
}

function onCleat(): Measurements {
  return parse(run(process.execPath, [CLEAT, program("workloads")]));
}

function onSbcl(): Measurements {
  const setUp = ["(require :asdf)", "(asdf:load-system :clsql-sqlite3)", "(provide :clsql)"];
  const options = ["--no-userinit", "--non-interactive", ...setUp.flatMap((f) => ["--eval", f])];
  return parse(run("sbcl", [...options, "--load", program("workloads")]));
}

function onBareAddon(): Measurements {
  const measure = ([name, workload]: [string, () => number]): string => {
    const [began, start] = [performance.now(), process.cpuUsage()];
    const checksum = workload();
    const { user, system } = process.cpuUsage(start);
    const times = [performance.now() - began, (user + system) / 1000].map(Math.round);
    return `${name} ${times.join(" ")} ${checksum}`;
  };
  return parse(Object.entries(bareWorkloads()).map(measure).join("\n"));
}

function best(measure: () => Measurements): Measurements {
  const result = measure();
  for (let round = 1; round < ROUNDS; round++) {
    for (const [name, latest] of measure()) {
      const least = result.get(name)?.milliseconds;
      least?.forEach((time, at) => (least[at] = Math.min(time, latest.milliseconds[at])));
    }
  }
  return result;
}

function original(): Measurements {
  try {
    return best(onSbcl);
  } catch {
    console.log("CLSQL 6.7 did not run. It needs sbcl, cl-sql-sqlite3 and libsqlite3-dev.");
    return new Map();
  }
}

function printRow(cells: readonly string[]): void {
  console.log(cells.map((cell, at) => (at === 0 ? cell.padEnd(16) : cell.padStart(16))).join(""));
}

function compareSpeed(): void {
  const [ours, theirs, bare] = [best(onCleat), original(), best(onBareAddon)];
  const ratios: [clock: number[], processor: number[]] = [[], []];
  printRow(["ms", "Cleat", "SBCL, 6.7", "better-sqlite3", "Cleat / SBCL", "processor time"]);
  for (const [name, { milliseconds, checksum }] of ours) {
    const peers = [theirs.get(name), bare.get(name)];
    if (peers.some((peer) => peer !== undefined && peer.checksum !== checksum)) {
      throw new Error(`The results of ${name} differ`);
    }
    const both = peers[0]?.milliseconds.map((time, at) => milliseconds[at] / time) ?? [];
    both.forEach((ratio, at) => ratios[at].push(ratio));
    const times = peers.map((peer) => String(peer?.milliseconds[0] ?? "-"));
    printRow([name, String(milliseconds[0]), ...times, ...both.map((ratio) => ratio.toFixed(2))]);
  }
  if (theirs.size === 0) return;
  const mean = (all: number[]): number =>
    Math.exp(all.reduce((sum, ratio) => sum + Math.log(ratio), 0) / all.length);
  printRow(["geometric mean", "", "", "", ...ratios.map((all) => mean(all).toFixed(2))]);
  printRow(["worst", "", "", "", ...ratios.map((all) => Math.max(...all).toFixed(2))]);
}

function compareStartUp(): void {
  const commands = [
    [CLEAT, program("one-query")],
    ["-e", ""],
  ];
  const shortest = [Infinity, Infinity];
  for (let round = 0; round < START_UP_ROUNDS; round++) {
    commands.forEach((args, index) => {
      const start = performance.now();
      run(process.execPath, args);
      shortest[index] = Math.min(shortest[index], performance.now() - start);
    });
  }
  const [script, empty] = shortest;
  const ratio = (script / empty).toFixed(1);
  console.log(`A script with one query: ${script.toFixed(0)} ms, ${ratio} times an empty Node`);
}

function peakMegabytes(name: string, args: readonly string[]): number {
  const report = "process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS))";
  const hook = ["--import", `data:text/javascript,${encodeURIComponent(report)}`];
  const output = run(process.execPath, [...hook, CLEAT, program(name), ...args]);
  return Math.round(Math.max(...Array.from(output.matchAll(/peak (\d+)/g), (m) => +m[1])) / 1024);
}

function compareMemory(title: string, name: string, count: number, ...more: string[]): void {
  const [small, large] = [count / 5, count].map((n) => peakMegabytes(name, [String(n), ...more]));
  const ratio = (large / small).toFixed(2);
  console.log(`${title}: peak ${large} MB for ${count}, ${ratio} times that for a fifth as many`);
}

export function main(): void {
  compareSpeed();
  compareStartUp();
  compareMemory("Rows through a cursor", "cursor-memory", 5_000_000);
  compareMemory("The same, with a write inside", "cursor-memory", 5_000_000, "write");
  compareMemory("Connections", "connection-memory", 10_000);
  compareMemory("Distinct statements", "statement-memory", 500_000);
}
