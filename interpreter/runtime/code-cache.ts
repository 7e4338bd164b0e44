/** V8's code cache, which the build saves beside each large script. */
import { readFileSync } from "node:fs";
import { Script } from "node:vm";

export function codeCachePath(scriptPath: string): string {
  return `${scriptPath}.cache`;
}

/** V8 rejects a cache from another version of Node, and then compiles as if there were none. */
export function compileCached(path: string, text: string, filename: string): Script {
  let cachedData: Buffer | undefined;
  try {
    cachedData = readFileSync(codeCachePath(path));
  } catch {
    cachedData = undefined;
  }
  return new Script(text, { filename, cachedData });
}
