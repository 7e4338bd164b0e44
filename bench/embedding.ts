/** What an instance and a call from JavaScript cost, and whether disposal frees everything. */
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type * as Cleat from "../interpreter/embedding/public.d.ts";
import { median, startTable } from "./tables.ts";

const CALLS = 2_000_000;

function nanosecondsPerCall(call: (index: number) => unknown): number {
  const rounds = Array.from({ length: 5 }, () => {
    const start = performance.now();
    for (let index = 0; index < CALLS; index++) call(index);
    return ((performance.now() - start) * 1e6) / CALLS;
  });
  return median(rounds);
}

export async function main(): Promise<void> {
  const { createLisp } = createRequire(resolve("package.json"))("cleat-lisp") as typeof Cleat;
  const useful = (): Cleat.Lisp => {
    const lisp = createLisp();
    lisp.eval("(defun next (n) (1+ n)) (next 1)");
    return lisp;
  };
  const row = startTable("Embedding", "Cleat", "node:vm", "Ratio");
  const compare = (label: string, ours: number, peer: number): void =>
    row(label, ours.toFixed(1), peer.toFixed(1), (ours / peer).toFixed(1));
  const milliseconds = (make: () => unknown): number =>
    median(
      Array.from({ length: 30 }, () => {
        const start = performance.now();
        make();
        return performance.now() - start;
      }),
    );

  const lisp = useful();
  const makeContext = (): ((n: number) => number) =>
    runInNewContext("(n) => n + 1") as (n: number) => number;
  compare("a further instance, ms", milliseconds(useful), milliseconds(makeContext));
  compare(
    "a call by name, ns",
    nanosecondsPerCall((index) => lisp.call("next", index)),
    nanosecondsPerCall(makeContext()),
  );

  // Changing a flag makes V8 reject the code caches, so this comes after the timings.
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  const megabytes = async (): Promise<number> => {
    for (let round = 0; round < 3; round++)
      await new Promise((done) => setImmediate(() => done(collect())));
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 2 ** 20;
  };
  const sizeOf = async (make: () => unknown): Promise<number> => {
    const before = await megabytes();
    const kept = Array.from({ length: 20 }, make);
    return ((await megabytes()) - before) / kept.length;
  };
  compare("a further instance, MB", await sizeOf(useful), await sizeOf(makeContext));
  for (let made = 0; made <= 500; made++) {
    if (made % 250 === 0) row(`MB after ${made} disposed`, (await megabytes()).toFixed(1));
    useful().dispose();
  }
}
