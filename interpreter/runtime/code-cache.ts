/** V8's code cache, which the build saves beside each large script. */
import { Script } from "node:vm";
import type { Distribution } from "./distribution.ts";

export function codeCachePath(scriptPath: string): string {
  return `${scriptPath}.cache`;
}

/** V8 rejects a cache from another version of Node, and then compiles as if there were none. */
export function compileCached(
  distribution: Distribution,
  name: string,
  text: string,
  filename = `${distribution.root}/${name}`,
): Script {
  return new Script(text, { filename, cachedData: distribution.read(codeCachePath(name)) });
}
