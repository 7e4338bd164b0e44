/** The build's part inside an instance: compiling one module, and noting what it defines. */
import { lispSymbol, packageRegistry } from "../../objects/package.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import { compileFileUnits } from "./file-compilation.ts";
import { pathnameFromNative } from "../pathnames/index.ts";
import {
  definitionLog,
  isLibraryPackage,
  isLoadingModule,
  moduleDefining,
} from "../../runtime/autoload.ts";
import { BootstrapError } from "../../runtime/errors.ts";
import { makeString } from "../../objects/string.ts";
import { currentLocation } from "../../compiler/compilation.ts";
import { compilerOptions } from "../../compiler/compile.ts";
import { Dumper } from "../../compiler/linking/dump.ts";
import { runUnit } from "../../compiler/linking/link.ts";
import { asLibrary, runPlugin } from "../../compiler/linking/modules.ts";

export interface CompiledModule {
  readonly text: string;
  readonly definitions: [namespace: string, home: string, name: string][];
  readonly packages: string[];
}

/** Each form runs as soon as it is compiled, so that later ones can use it. */
export function compileModule(
  name: string,
  files: readonly string[],
  hasPlugin: boolean,
): CompiledModule {
  compilerOptions.library = true;
  for (const signaller of ["error", "error-of-type"].map(lispSymbol)) {
    if (moduleDefining(signaller, "FUNCTION") !== undefined) continue;
    signaller.fn = (...args): never => {
      throw new BootstrapError(signaller, [makeString(currentLocation() ?? name), ...args]);
    };
  }
  const defined = new Map<LispSymbol, Set<string>>();
  definitionLog.record = (symbol, namespace): void => {
    if (isLoadingModule()) return;
    if (namespace === "FUNCTION" && symbol.primitive !== undefined) {
      throw new Error(`${symbol.name} is a primitive, and cannot be defined again`);
    }
    defined.set(symbol, (defined.get(symbol) ?? new Set<string>()).add(namespace));
  };
  const dumper = new Dumper();
  const before = new Set(packageRegistry.keys());
  asLibrary(() => {
    if (hasPlugin) runPlugin(name);
    for (const file of files) {
      compileFileUnits(pathnameFromNative(file), undefined, (unit) => {
        dumper.addTopLevel(unit);
        runUnit(unit, file);
      });
    }
  });
  const packages = [...packageRegistry.keys()].filter(
    (key) => !before.has(key) && !isLibraryPackage(key),
  );
  const definitions: CompiledModule["definitions"] = [];
  for (const [symbol, namespaces] of defined) {
    // A symbol of the module's own package cannot be named before the module has loaded.
    const home = symbol.home?.name;
    if (home === undefined || packages.includes(home)) continue;
    for (const namespace of namespaces) definitions.push([namespace, home, symbol.name]);
  }
  return { text: dumper.text(undefined), definitions, packages };
}
