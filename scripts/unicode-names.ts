/**
 * Remakes the table of character names from a release of the Unicode Character Database:
 *
 *     npx esbuild scripts/unicode-names.ts --format=cjs | node - UnicodeData.txt
 *
 * The table has one name to a line, for consecutive code points. A line `@HEX` moves to that code
 * point, and `#` in a name stands for the code point. It is stored as Brotli.
 * LICENSE gives the version that it was last made from.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync } from "node:zlib";

const [database] = process.argv.slice(2);
const lines: string[] = [];
let next = 0;

for (const record of readFileSync(database, "utf8").trim().split("\n")) {
  const [digits, name] = record.split(";");
  // Controls and ranges have a label in angle brackets instead of a name.
  if (name.startsWith("<")) continue;
  const code = parseInt(digits, 16);
  if (code !== next) lines.push(`@${digits}`);
  lines.push(name.replaceAll(" ", "_").replace(code.toString(16).toUpperCase(), "#"));
  next = code + 1;
}

const target = "interpreter/primitives/characters/unicode-names.br";
writeFileSync(target, brotliCompressSync(lines.join("\n")));
