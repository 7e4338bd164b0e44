/** `npm run bench -- [SUITE]... [WORD]...` runs the named suites, or the language programs. */
import { main as embedding } from "./embedding.ts";
import { main as ffi } from "./ffi/main.ts";
import { main as growth } from "./growth.ts";
import { main as language } from "./language.ts";
import { main as libraries } from "./libraries.ts";
import { main as sql } from "./sql/main.ts";
import { main as startUp } from "./start-up.ts";

const SUITES: Record<string, (words: readonly string[]) => void | Promise<void>> = {
  language,
  "start-up": startUp,
  embedding,
  libraries,
  ffi,
  sql,
  growth,
};

async function main(words: readonly string[]): Promise<void> {
  const named = Object.keys(SUITES).filter((name) => words.includes(name) || words.includes("all"));
  for (const name of named.length > 0 ? named : ["language"]) await SUITES[name](words);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
