/** `npm run bench -- [SUITE]... [ITEM]... [OPTION]...`, as docs/performance.md describes it. */
import { availableParallelism, cpus } from "node:os";
import { headline, summary } from "./comparison.ts";
import { main as embedding } from "./embedding.ts";
import { main as ffi } from "./ffi/main.ts";
import { main as growth } from "./growth.ts";
import { main as idioms } from "./idioms.ts";
import { ECL, isInstalled, SBCL, timeCommand } from "./lisps.ts";
import { main as programs } from "./programs.ts";
import { main as sql } from "./sql/main.ts";
import { main as startUp } from "./start-up.ts";
import { startTable } from "./tables.ts";
import { main as threads } from "./threads.ts";
import { main as work } from "./work.ts";

const SUITES: Record<string, (words: readonly string[]) => void | Promise<void>> = {
  work,
  idioms,
  programs,
  "start-up": startUp,
  embedding,
  ffi,
  sql,
  growth,
  threads,
};

const DEFAULT_SUITES = ["work", "idioms", "programs", "start-up"];

function describeMachine(withEcl: boolean): string {
  const peers = (withEcl ? [SBCL, ECL] : [SBCL]).filter(isInstalled);
  const versions = peers.map((lisp) =>
    timeCommand([lisp.command([])[0], "--version"]).output.trim(),
  );
  const processor = `${cpus()[0].model.trim()}, ${availableParallelism()} cores`;
  return [processor, `Node ${process.versions.node}`, ...versions].join("; ");
}

function printHeadline(withEcl: boolean): void {
  const rows = [...headline].filter(([, items]) => items.length > 0);
  if (rows.length === 0) return;
  const headings = (withEcl ? ["Cleat", "ECL"] : ["Cleat"]).flatMap((name) => [name, "Worst"]);
  const row = startTable("Geometric mean, ÷ SBCL", "Count", ...headings);
  for (const [title, items] of rows) row(title, `${items.length}`, ...summary(items));
}

async function main(words: readonly string[]): Promise<void> {
  const named = Object.keys(SUITES).filter((name) => words.includes(name) || words.includes("all"));
  console.log(describeMachine(words.includes("--ecl")));
  for (const name of named.length > 0 ? named : DEFAULT_SUITES) await SUITES[name](words);
  printHeadline(words.includes("--ecl"));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
