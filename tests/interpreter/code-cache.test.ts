import { Script } from "node:vm";
import { expect, test } from "vitest";
import { compileWithCache, createCodeCache } from "../../interpreter/runtime/code-cache.ts";

const SOURCE = "(() => 6 * 7)()";
const cache = createCodeCache(new Script(SOURCE));

test("this Node's code cache is used", () => {
  expect(compileWithCache(SOURCE, cache).cachedDataRejected).toBe(false);
});

test("one from another release of Node never reaches V8, which may accept it and crash", () => {
  const other = cache.toString("latin1").replace(process.version, process.version + "1");
  for (const foreign of [Buffer.from(other, "latin1"), new Script(SOURCE).createCachedData()]) {
    const script = compileWithCache(SOURCE, foreign);
    expect([script.cachedDataRejected, script.runInThisContext()]).toEqual([undefined, 42]);
  }
});
