/** How the time of a job grows at ten times its size. A linear job takes ten times as long. */
import { resolve } from "node:path";
import { CLEAT, isInstalled, type Lisp, SBCL, timeCommand } from "./lisps.ts";
import { startTable } from "./tables.ts";

/** Each job's name, its size, and its seconds at that size and at ten times it. */
function measure(lisp: Lisp, words: readonly string[]): string[][] {
  const forms = [
    `(load ${JSON.stringify(resolve("bench/growth.lisp"))})`,
    `(run-jobs '(${words.map((word) => JSON.stringify(word)).join(" ")}))`,
  ];
  const { output } = timeCommand(lisp.command(forms));
  return output
    .trim()
    .split("\n")
    .map((line) => line.split("|"));
}

export function main(words: readonly string[]): void {
  const wanted = words.filter((word) => word !== "growth" && word !== "all");
  const peer = isInstalled(SBCL) ? measure(SBCL, wanted) : [];
  const growth = ([, , small, large]: string[]): string =>
    (Number(large) / Number(small)).toFixed(0);
  const row = startTable("Growth", "Larger size", "Seconds", "Cleat", "SBCL");
  for (const job of measure(CLEAT, wanted)) {
    const theirs = peer.find(([name]) => name === job[0]);
    row(
      job[0],
      String(10 * Number(job[1])),
      Number(job[3]).toFixed(2),
      growth(job),
      theirs ? growth(theirs) : "",
    );
  }
}
