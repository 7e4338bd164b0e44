/** V8's code cache, which the build saves beside each large script. */
import { Script } from "node:vm";
import type { Distribution } from "./distribution.ts";

export function codeCachePath(scriptPath: string): string {
  return `${scriptPath}.cache`;
}

/**
 * It ends every cache. V8's own check misses the patches that Node makes to V8 within one major
 * version, and it crashes on code that was saved with other patches.
 */
const STAMP = Buffer.from(`\0${process.version} ${process.versions.v8} ${process.arch}`);

export function createCodeCache(script: Script): Buffer {
  return Buffer.concat([script.createCachedData(), STAMP]);
}

/** Its `cachedDataRejected` is false only if the cache was used. */
export function compileWithCache(
  text: string,
  cache: Buffer | undefined,
  filename?: string,
): Script {
  const isOwn = cache?.subarray(-STAMP.length).equals(STAMP);
  const cachedData = isOwn ? cache?.subarray(0, -STAMP.length) : undefined;
  return new Script(text, { filename, cachedData });
}

export function compileCached(
  distribution: Distribution,
  name: string,
  text: string,
  filename = `${distribution.root}/${name}`,
): Script {
  return compileWithCache(text, distribution.read(codeCachePath(name)), filename);
}
