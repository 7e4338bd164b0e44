// Runs the soak's server as an asynchronous call on Node's main thread, under AsyncLocalStorage.
import { AsyncLocalStorage } from "node:async_hooks";
import { createLisp } from "../../dist/index.mjs";

const [script, ...args] = process.argv.slice(2);
const lisp = createLisp();
lisp.call("set", lisp.eval("'ext:*args*"), args);
new AsyncLocalStorage().run({ script }, () => lisp.loadAsync(script));
