/**
 * Remakes the table of character names from a release of the Unicode Character Database:
 *
 *     npx esbuild scripts/unicode-names.ts --format=cjs | node - UnicodeData.txt 14.0.0
 *
 * The table has one name to a line, for consecutive code points. A line `@HEX` moves to that code
 * point, and `#` in a name stands for the code point. It is stored as Brotli in Base64.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync } from "node:zlib";

const [database, version] = process.argv.slice(2);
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

const table = {
  source: `Unicode Character Database ${version}, (c) Unicode, Inc., https://www.unicode.org/license.txt`,
  names: brotliCompressSync(lines.join("\n")).toString("base64"),
};
const target = "interpreter/primitives/characters/unicode-names.json";
writeFileSync(target, `${JSON.stringify(table, undefined, 2)}\n`);
