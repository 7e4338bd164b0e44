/** Loads the compiled modules of the library from the built product. */
import type { Script } from "node:vm";
import { installModules, type ModuleIndex } from "../../runtime/autoload.ts";
import { compileCached } from "../../runtime/code-cache.ts";
import { readText } from "../../runtime/distribution.ts";
import { host } from "../../runtime/host.ts";
import { outsideTimeLimit, withoutInterrupts } from "../../runtime/interrupts.ts";
import { IGNORE_PACKAGE_LOCKS, PACKAGE } from "../../runtime/packages.ts";
import { exportingPrimitives } from "../../runtime/primitives.ts";
import { restoreValues, saveValues } from "../../runtime/values.ts";
import { withBindings } from "../../runtime/variables.ts";
import { CORE } from "../../objects/package.ts";
import { T } from "../../objects/symbol.ts";
import { GLOBAL_SAFETY } from "../environment.ts";
import { REVIEW } from "../warnings/review.ts";
import { UNIT } from "../warnings/unit.ts";
import type { ScriptFunction } from "./link.ts";
import { LIBRARY_SCHEME } from "./positions.ts";
import { runCompiledFile, splitCompiledFile } from "./restore.ts";

/** What a plug-in's bundle requires to get `interpreter/api.ts`. */
export const API_MODULE = "cleat:api";

export interface Library extends ModuleIndex {
  /** The modules that have a plug-in. */
  readonly plugins: string[];
}

/** The scripts that have run, by file, for the build to save their code caches. */
export const loadedScripts = new Map<string, Script>();

let api: object = {};

function runScript(name: string, file: string, text: string, url?: string): unknown {
  const script = host.compileModule(name, () => compileCached(host.distribution, file, text, url));
  loadedScripts.set(file, script);
  return script.runInThisContext();
}

export function runPlugin(name: string): void {
  const file = `modules/${name}.plugin.js`;
  const plugin = runScript(name, file, readText(host.distribution, file)) as (
    require: (id: string) => unknown,
  ) => void;
  const nodeRequire = host.distribution.require;
  const load = (id: string): unknown => (id === API_MODULE ? api : nodeRequire(id));
  exportingPrimitives(`${name.toUpperCase()}-PRIMITIVES`, () =>
    plugin(Object.assign(load, nodeRequire)),
  );
}

/** Runs library code, whatever state the program that needs it is in. */
export function asLibrary<Result>(body: () => Result): Result {
  const bindings = [
    [IGNORE_PACKAGE_LOCKS, T],
    [PACKAGE, CORE],
    [REVIEW, null],
    [UNIT, null],
    [GLOBAL_SAFETY, 1],
  ] as const;
  return withoutInterrupts(() => outsideTimeLimit(() => withBindings(bindings, body)));
}

export function installLibrary(library: Library, kernelApi: object): void {
  api = kernelApi;
  installModules(library, (name) => {
    const saved = saveValues();
    asLibrary(() => {
      if (library.plugins.includes(name)) runPlugin(name);
      const file = `modules/${name}.js`;
      const { header, script } = splitCompiledFile(readText(host.distribution, file));
      runCompiledFile(
        header,
        runScript(name, file, script, LIBRARY_SCHEME + name) as ScriptFunction,
      );
    });
    restoreValues(saved);
  });
}
