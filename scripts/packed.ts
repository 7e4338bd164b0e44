/** The copy of the product's files that goes into an application's bundle. */
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { PACKED_NAME, type PackedFiles } from "../interpreter/runtime/archive.ts";
import { hashFiles } from "./hashing.ts";

/** The entries, and what suits only one machine or one version of Node. */
const LEFT_OUT = /^(cleat|worker|index|install|program|warm-up)[^/]*$|\.(cache|node)$/;

export function packFiles(distribution: string): void {
  const path = (name: string): string => join(distribution, name);
  const names = readdirSync(distribution, { recursive: true, encoding: "utf8" })
    .filter((name) => !LEFT_OUT.test(name) && statSync(path(name)).isFile())
    .sort();
  const entries = names.map((name) => [
    name.replaceAll("\\", "/"),
    deflateRawSync(readFileSync(path(name)), { level: 4 }).toString("base64"),
  ]);
  const packed: PackedFiles = {
    id: hashFiles(names.map(path)),
    files: Object.fromEntries(entries),
  };
  writeFileSync(path(PACKED_NAME), `module.exports = ${JSON.stringify(packed, null, 1)};\n`);
}
