import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export function hashFiles(paths: readonly string[], seed = ""): string {
  const hash = createHash("sha256").update(seed);
  for (const path of paths) hash.update(readFileSync(path)).update("\0");
  return hash.digest("hex").slice(0, 16);
}

/** The TypeScript and Lisp files under the folders, in a fixed order. */
export function sourcesUnder(...folders: string[]): string[] {
  return folders
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
    )
    .filter((path) => /\.(ts|lisp)$/.test(path))
    .sort();
}
