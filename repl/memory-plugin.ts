/** The primitive under ROOM. */
import { defineValuesFunction, values } from "../interpreter/api.ts";

defineValuesFunction("memory-in-use", "", () => {
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  return values(heapUsed, arrayBuffers, rss);
});
