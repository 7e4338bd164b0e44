/**
 * The Lisp of a standalone program is a set of compiled files, its parts. These make them and run
 * them. `stdlib-lisp/systems/programs/` decides what goes into them.
 */
import { readFileSync } from "node:fs";
import { readCompiledFile, runCompiledText } from "../../compiler/linking/compiled-text.ts";
import { Dumper } from "../../compiler/linking/dump.ts";
import { runUnit } from "../../compiler/linking/link.ts";
import { compileSource } from "../../compiler/top-level.ts";
import { arrayToList } from "../../objects/cons.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { forEachForm, withFileLoading } from "../../primitives/evaluation/loading.ts";
import { displayName } from "../../primitives/evaluation/source-names.ts";
import { nativePath, onFile, toPathname } from "../../primitives/pathnames/index.ts";
import { openSourceFile } from "../../primitives/streams/index.ts";
import { checkString } from "../../runtime/checks.ts";
import { codeCachePath } from "../../runtime/code-cache.ts";
import { readText } from "../../runtime/distribution.ts";
import { simpleError } from "../../runtime/errors.ts";
import { toFunction } from "../../runtime/functions.ts";
import { host, requireCapability } from "../../runtime/host.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { single } from "../../runtime/values.ts";
import { defineVariable } from "../../runtime/variables.ts";
import { writeProgram } from "./writing.ts";

/** The name, version and folder of each system that the running program holds, for ASDF. */
defineVariable("*program-systems*", null);

const parts = new Map<string, Buffer>();

function partFile(name: Value): string {
  return `program/${checkString(name)}`;
}

function requireFolder(): void {
  requireCapability("files");
  if (host.distribution.packaging !== "folder")
    simpleError("A bundle or a standalone program cannot build programs. Use cleat --build.");
}

defineFunction("add-compiled-part", "name file", (name: Value, file: Value) => {
  requireCapability("files");
  const { text, store } = readCompiledFile(nativePath(file), true);
  parts.set(partFile(name), Buffer.from(text));
  if (store?.code !== undefined) parts.set(codeCachePath(partFile(name)), store.code);
  return name;
});

// Gives the part's name. That is a digest, as programs share the folder into which it is unpacked.
defineFunction("add-data-part", "path", (path: Value) => {
  requireCapability("files");
  const contents = readFileSync(checkString(path));
  const digest = nodeModule("node:crypto").createHash("sha256").update(contents).digest("hex");
  const name = makeString(`data-${digest.slice(0, 32)}`);
  parts.set(partFile(name), contents);
  return name;
});

defineFunction("unpacked-part", "name", (name: Value) =>
  makeString(host.distribution.file(partFile(name))),
);

// HANDLER gets each form, and a function of a form and whether to run it now, which compiles that.
defineFunction(
  "add-source-part",
  "name file external-format handler",
  (name: Value, file: Value, format: Value, handler: Value) => {
    const [dumper, shown] = [new Dumper(), displayName(nativePath(file))];
    const stream = openSourceFile(toPathname(file), format);
    try {
      forEachForm(stream, shown, (form, source) =>
        toFunction(handler)(form, (chosen: Value, run: Value) => {
          compileSource(chosen, source, (unit) => {
            dumper.addTopLevel(unit);
            if (run !== null) runUnit(unit, shown);
          });
          return single(null);
        }),
      );
    } finally {
      stream.close();
    }
    parts.set(partFile(name), Buffer.from(dumper.text(shown)));
    return name;
  },
);

defineFunction("write-program", "output", (output: Value) => {
  requireFolder();
  onFile("write", toPathname(output), () => writeProgram(nativePath(output), parts));
  return output;
});

/** Runs a part as if it were being loaded from the pathname. */
export function runProgramPart(name: Value, pathname: Value): Value {
  const [{ distribution }, file] = [host, partFile(name)];
  const code = distribution.read(codeCachePath(file));
  withFileLoading(pathname, pathname, () =>
    runCompiledText(readText(distribution, file), { code }),
  );
  return name;
}

defineFunction("run-program-part", "name pathname", runProgramPart);

// The program and its first argument.
defineFunction("own-command", "", () => {
  requireFolder();
  return arrayToList([process.execPath, host.distribution.file("cleat.js")].map(makeString));
});

// The path of the standalone program that is running, or NIL.
defineFunction("running-program", "", () =>
  host.distribution.packaging === "program" ? makeString(host.distribution.root) : null,
);
