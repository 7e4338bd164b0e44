/** What the back end for editors (`stdlib-lisp/ports/swank/`) needs of the kernel. */
import { Dumper } from "../../compiler/linking/dump.ts";
import { evaluateScript } from "../../compiler/linking/link.ts";
import { runCompiledFile, splitCompiledFile } from "../../compiler/linking/restore.ts";
import { compileSource } from "../../compiler/top-level.ts";
import { withReview } from "../../compiler/warnings/reviewing.ts";
import { list } from "../../objects/cons.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { fileBindings, forEachForm } from "../../primitives/evaluation/loading.ts";
import { stringInputStream } from "../../primitives/streams/index.ts";
import { checkString } from "../../runtime/checks.ts";
import { threadsUnavailable } from "../../runtime/native.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { single } from "../../runtime/values.ts";
import { withBindings } from "../../runtime/variables.ts";
import { placeInText, sourceNames } from "../js/text-places.ts";

// Compiles TEXT as a file called NAME would be, and gives a function that loads the result.
defineFunction("compile-text", "text name", (text: Value, given: Value) => {
  const [stream, name] = [stringInputStream(checkString(text)), checkString(given)];
  const dumper = new Dumper();
  sourceNames.set(stream, name);
  withReview("thorough", () => {
    withBindings(fileBindings(), () =>
      forEachForm(stream, name, (form, source) =>
        compileSource(form, source, (unit) => dumper.addTopLevel(unit)),
      ),
    );
    return single(null);
  });
  const { header, script } = splitCompiledFile(dumper.text(name));
  return (): Value => {
    withBindings(fileBindings(), () => runCompiledFile(header, evaluateScript(script)));
    return single(null);
  };
});

// A list of the line and column at which source could not be read, or NIL for another condition.
defineFunction("position-of-reading-fault", "condition", (condition: Value) => {
  const position = placeInText(condition)?.position;
  return position ? list(position.line, position.column) : null;
});

// NIL, or advice on how to get threads.
defineFunction("threads-unavailable", "", () => {
  const advice = threadsUnavailable();
  return advice === undefined ? null : makeString(advice);
});

defineFunction("process-identifier", "", () => process.pid);
