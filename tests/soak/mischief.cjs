// The JavaScript half of the soak's server.
const { AsyncLocalStorage } = require("node:async_hooks");

const storage = new AsyncLocalStorage();
const pause = () => new Promise((resume) => setTimeout(resume, 1));

/** Fetches the URL, with the tag in storage across several turns of the event loop. */
exports.fetchTagged = (url, tag) =>
  storage.run({ tag, ballast: new Array(100).fill(tag) }, async () => {
    await pause();
    const text = await (await fetch(url)).text();
    return `${storage.getStore().ballast[99]} ${text}`;
  });

/** Calls Lisp from the event loop. */
exports.later = (callback, tag) =>
  storage.run(tag, () => pause().then(() => `${storage.getStore()} ${callback(tag)}`));

exports.memory = () => {
  require("node:v8").setFlagsFromString("--expose-gc");
  require("node:vm").runInNewContext("gc")();
  const { rss, heapUsed } = process.memoryUsage();
  return `${rss} ${heapUsed}`;
};
