/** The origins of definitions, as Lisp sees them. A place is a list of a file, a line and a column. */
import { resolve } from "node:path";
import { withCompilation } from "../../compiler/compilation.ts";
import { noteDefinition, type Origin, originsOf, referencesOf } from "../../compiler/origins.ts";
import { arrayToList, list } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import type { SourcePosition } from "../../objects/stream.ts";
import { makeString } from "../../objects/string.ts";
import { emptyFunctionCell, emptySetfCell, recordToSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { displayName } from "../../primitives/evaluation/source-names.ts";
import { checkString, checkSymbol } from "../../runtime/checks.ts";
import { toFunction } from "../../runtime/functions.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";

/** The namespace of a definition that is an object and no name, such as a method. */
const OBJECT = "OBJECT";

/** The folder against which the names of source files were shortened. */
const startingFolder = process.cwd();

/** A name such as `<eval>` stands for text that is in no file. */
export function placeToLisp(file: string | undefined, position: SourcePosition | undefined): Value {
  if (!file || position === undefined) return null;
  const name = file.startsWith("<") ? file : resolve(startingFolder, file);
  return list(makeString(name), position.line, position.column);
}

function originsOfValue(owner: Value): [string, Origin][] {
  return typeof owner === "object" && owner !== null ? [...(originsOf(owner) ?? [])] : [];
}

defineFunction("note-origin", "object", (object: Value) => {
  if (typeof object === "object" && object !== null) noteDefinition(object, OBJECT);
  return object;
});

// A list (namespace place) for each definition that the symbol or object has had.
defineFunction("recorded-origins", "owner", (owner: Value) =>
  arrayToList(
    originsOfValue(owner).map(([namespace, { file, position }]) =>
      list(keyword(namespace), placeToLisp(file, position)),
    ),
  ),
);

// A list (use symbol place) for each name that the form of that definition refers to.
defineFunction("recorded-references", "owner namespace", (owner: Value, namespace: Value) => {
  const origin = originsOfValue(owner).find(([name]) => keyword(name) === namespace)?.[1];
  return arrayToList(
    (origin ? referencesOf(origin) : []).map(({ use, symbol, position }) =>
      list(keyword(use), recordToSymbol(symbol), placeToLisp(origin?.file, position)),
    ),
  );
});

// Unlike FBOUNDP, it loads no module.
definePredicate("function-loaded-p", "symbol", (name: Value) => {
  const { fn, setfFn } = checkSymbol(name);
  return fn !== emptyFunctionCell || setfFn !== emptySetfCell;
});

// What a user types in a debugger does not come from the file that was being loaded.
defineValuesFunction("call-without-source", "thunk", (thunk: Value) =>
  withCompilation(undefined, false, toFunction(thunk)),
);

defineFunction("displayed-file-name", "path", (path: Value) =>
  makeString(displayName(checkString(path))),
);
