/** The primitives under JS:AWAIT and JS:IMPORT. */
import type { Value } from "../../objects/value.ts";
import { nativePath, Pathname } from "../../primitives/pathnames/index.ts";
import { checkString } from "../../runtime/checks.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { requireEventLoop } from "../../runtime/waiting.ts";
import { awaitJavaScript } from "../js/boundary.ts";
import { toJavaScript } from "../js/values.ts";
import { converted, requiringFile, run } from "../js/functions.ts";

function awaited(start: () => unknown, what: string): Value {
  requireEventLoop(what);
  const promise = run(start);
  const value = awaitJavaScript(promise, what);
  return converted(() => value);
}

defineFunction("javascript-await", "promise", (promise: Value) => {
  const source = toJavaScript(promise);
  return awaited(() => source, "a promise");
});

/** Node has no other way to resolve a name from a file that it did not load. It calls this one experimental. */
function importFrom(file: string, name: string): unknown {
  const { Script, constants } = nodeModule("node:vm");
  const { emitWarning } = process;
  process.emitWarning = (): void => undefined;
  try {
    return new Script(`import(${JSON.stringify(name)})`, {
      filename: nodeModule("node:url").pathToFileURL(file).href,
      importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    }).runInThisContext();
  } finally {
    process.emitWarning = emitWarning;
  }
}

function moduleSpecifier(name: Value): string {
  if (!(name instanceof Pathname)) return checkString(name);
  return nodeModule("node:url").pathToFileURL(nativePath(name)).href;
}

defineFunction("javascript-import", "name", (name: Value) => {
  const [file, id] = [requiringFile(), moduleSpecifier(name)];
  return awaited(() => importFrom(file, id), `the module ${id}`);
});
