/** The primitive under ROOM. */
import { defineValuesFunction } from "../../runtime/primitives.ts";
import { values } from "../../runtime/values.ts";

defineValuesFunction("memory-in-use", "", () => {
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  return values(heapUsed, arrayBuffers, rss);
});
