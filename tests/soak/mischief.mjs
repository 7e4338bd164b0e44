// The JavaScript half of the soak's server.
import { AsyncLocalStorage } from "node:async_hooks";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const storage = new AsyncLocalStorage();
const pause = () => new Promise((resume) => setTimeout(resume, 1));

/** Fetches the URL, with the tag in storage across several turns of the event loop. */
export const fetchTagged = (url, tag) =>
  storage.run({ tag, ballast: new Array(100).fill(tag) }, async () => {
    await pause();
    const text = await (await fetch(url)).text();
    return `${storage.getStore().ballast[99]} ${text}`;
  });

/** Calls Lisp from the event loop. */
export const later = (callback, tag) =>
  storage.run(tag, () => pause().then(() => `${storage.getStore()} ${callback(tag)}`));

export const memory = () => {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  const { rss, heapUsed } = process.memoryUsage();
  return `${rss} ${heapUsed}`;
};
