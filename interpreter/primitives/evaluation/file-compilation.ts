/** The kernel's part of COMPILE-FILE. Its options and warnings are in `stdlib-lisp/standard/evaluation/`. */
import { Dumper } from "../../compiler/linking/dump.ts";
import type { Unit } from "../../compiler/linking/unit.ts";
import { compileSource } from "../../compiler/top-level.ts";
import { withReview } from "../../compiler/warnings/reviewing.ts";
import { makeString } from "../../objects/string.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { noteSourceFile } from "../../reader/borrowing.ts";
import { toFunction } from "../../runtime/functions.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { defineVariable, withBindings } from "../../runtime/variables.ts";
import { mergedPathname, nativePath, truename } from "../pathnames/index.ts";
import { openSourceFile } from "../streams/index.ts";
import { adaptingEditorFile } from "./editor-files.ts";
import { fileBindings, forEachForm } from "./loading.ts";

const COMPILE_FILE_PATHNAME = defineVariable("*compile-file-pathname*", null);
const COMPILE_FILE_TRUENAME = defineVariable("*compile-file-truename*", null);

/** Gives `output` the units of a source file, and `observe` each form before it is compiled. */
export function compileFileUnits(
  file: Value,
  externalFormat: Optional,
  output: (unit: Unit) => void,
  observe?: (form: Value) => void,
): void {
  const pathname = mergedPathname(file);
  const stream = openSourceFile(pathname, externalFormat);
  try {
    noteSourceFile(stream, nativePath(pathname));
    const names = [
      [COMPILE_FILE_PATHNAME, pathname],
      [COMPILE_FILE_TRUENAME, truename(pathname)],
    ] as const;
    withBindings([...fileBindings(), ...names], () =>
      forEachForm(stream, nativePath(pathname), (form, source) => {
        observe?.(form);
        compileSource(form, source, output);
      }),
    );
  } finally {
    stream.close();
  }
}

// The text of the compiled file. OBSERVER is NIL, or a function of each top-level form.
defineFunction(
  "compile-file-text",
  "file external-format observer",
  (file: Value, format: Value, observer: Value) => {
    const dumper = new Dumper();
    const observe = observer === null ? undefined : toFunction(observer);
    return withReview("thorough", () => {
      const path = nativePath(mergedPathname(file));
      adaptingEditorFile(path, false, () =>
        compileFileUnits(file, format, (unit) => dumper.addTopLevel(unit), observe),
      );
      return makeString(dumper.text(path));
    });
  },
);
