/** LOAD. */
import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import type { Source } from "../../compiler/compilation.ts";
import { GLOBAL_SAFETY } from "../../compiler/environment.ts";
import { readCompiledFile, runCompiledText } from "../../compiler/linking/compiled-text.ts";
import { STAMP_PREFIX, stampLine } from "../../compiler/linking/file-format.ts";
import { evaluateSource } from "../../compiler/top-level.ts";
import { withoutReview, withReview } from "../../compiler/warnings/reviewing.ts";
import { arrayToList } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import type { Stream } from "../../objects/stream.ts";
import { makeString } from "../../objects/string.ts";
import { type LispSymbol, T } from "../../objects/symbol.ts";
import { type Optional, orDefault, type Value } from "../../objects/value.ts";
import { noteSourceFile } from "../../reader/borrowing.ts";
import { READTABLE, readSourceForm } from "../../reader/index.ts";
import { callLisp, errorOfType } from "../../runtime/errors.ts";
import { toFunction } from "../../runtime/functions.ts";
import { requireCapability } from "../../runtime/host.ts";
import { PACKAGE } from "../../runtime/packages.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { collectValues, single } from "../../runtime/values.ts";
import {
  defineConstant,
  defineVariable,
  symbolValue,
  withBindings,
} from "../../runtime/variables.ts";
import { mergedPathname, nativePath, onFile, type Pathname, truename } from "../pathnames/index.ts";
import { findStream, openSourceFile } from "../streams/index.ts";
import { adaptingEditorFile } from "./editor-files.ts";
import { PROCLAIMED_QUALITIES } from "./proclaiming.ts";
import { displayName } from "./source-names.ts";

const LOAD_PATHNAME = defineVariable("*load-pathname*", null);
const LOAD_TRUENAME = defineVariable("*load-truename*", null);
const LOAD_VERBOSE = defineVariable("*load-verbose*", null);
const LOAD_PRINT = defineVariable("*load-print*", null);

/** ASDF binds it for the files of its cache, beside which V8's code may be kept. */
const KEEPS_CODE = defineVariable("*keeps-code*", null);
/**
 * A build of a program binds it to a function of: a function that loads the file as usual, whether
 * the file is compiled, and its external format.
 */
const LOAD_INTERCEPTOR = defineVariable("*load-interceptor*", null);

const COMPILED_TYPE = "cleat-fasl";
defineConstant("+compiled-file-type+", makeString(COMPILED_TYPE));

/** What a file may set for itself, which LOAD and COMPILE-FILE therefore rebind. */
export function fileBindings(): [LispSymbol, Value][] {
  return [PACKAGE, READTABLE, GLOBAL_SAFETY, PROCLAIMED_QUALITIES].map((symbol) => [
    symbol,
    symbolValue(symbol),
  ]);
}

export function withFileLoading(pathname: Value, trueName: Value, body: () => void): void {
  withBindings(
    [...fileBindings(), [LOAD_PATHNAME, pathname], [LOAD_TRUENAME, trueName], [KEEPS_CODE, null]],
    body,
  );
}

/** Reads each form of the stream in turn. `file` names the stream in messages. */
export function forEachForm(
  stream: Stream,
  file: string,
  handle: (form: Value, source: Source) => void,
): void {
  for (let next = readSourceForm(stream); next !== undefined; next = readSourceForm(stream)) {
    handle(next.form, { ...next, file });
  }
}

/** Evaluates each form of the stream, and gives the values of the last. One with a name may warn. */
export function evaluateStream(stream: Stream, file: string, print = false): Value[] {
  let results: Value[] = [];
  const run = (): Value => {
    forEachForm(stream, file, (form, source) => {
      results = collectValues(evaluateSource(form, source));
      if (print) callLisp("format", T, "~&; ~{~s~^, ~}~%", arrayToList(results));
    });
    return null;
  };
  if (file === "") withoutReview(run);
  else withReview("script", run);
  return results;
}

function startsLikeCompiledFile(path: string): boolean {
  if (!statSync(path).isFile()) return false;
  const start = Buffer.alloc(STAMP_PREFIX.length);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return start.toString() === STAMP_PREFIX;
}

function loadCompiled(pathname: Pathname, keepsCode: boolean): void {
  const { text, store } = onFile("read", pathname, () =>
    readCompiledFile(nativePath(pathname), keepsCode),
  );
  if (!text.startsWith(`${stampLine()}\n`)) {
    const message = "~a was compiled by another build of Cleat. Compile its source again.";
    errorOfType("file-error", { pathname }, message, nativePath(pathname));
  }
  runCompiledText(text, store);
}

/** Without a type, a name stands for the newer of its compiled file and its source. */
function chooseFile(pathname: Pathname): Pathname | undefined {
  const path = nativePath(pathname);
  if (existsSync(path) && (pathname.type !== null || !statSync(path).isDirectory()))
    return pathname;
  if (pathname.type !== null) return undefined;
  const [source, compiled] = ["lisp", COMPILED_TYPE].map((type) => {
    const candidate = mergedPathname(
      callLisp("make-pathname", keyword("TYPE"), type, keyword("DEFAULTS"), pathname),
    );
    return { candidate, time: statSync(nativePath(candidate), { throwIfNoEntry: false })?.mtimeMs };
  });
  if (compiled.time === undefined) return source.time === undefined ? undefined : source.candidate;
  return compiled.time >= (source.time ?? 0) ? compiled.candidate : source.candidate;
}

function loadSource(pathname: Pathname, externalFormat: Optional, print: boolean): void {
  const path = nativePath(pathname);
  const stream = openSourceFile(pathname, externalFormat);
  try {
    noteSourceFile(stream, path);
    evaluateStream(stream, displayName(path), print);
  } finally {
    stream.close();
  }
}

export function load(
  designator: Value,
  verbose?: Optional,
  print?: Optional,
  ifDoesNotExist?: Optional,
  externalFormat?: Optional,
): Value {
  const printing = orDefault(print, symbolValue(LOAD_PRINT)) !== null;
  const keepsCode = symbolValue(KEEPS_CODE) !== null;
  const loadFile = (pathname: Pathname): void => {
    const compiled = onFile("read", pathname, () => startsLikeCompiledFile(nativePath(pathname)));
    const asUsual = (): Value => {
      if (compiled) loadCompiled(pathname, keepsCode);
      else loadSource(pathname, externalFormat, printing);
      return single(null);
    };
    const interceptor = symbolValue(LOAD_INTERCEPTOR);
    if (interceptor === null) return void asUsual();
    const format = orDefault(externalFormat, keyword("DEFAULT"));
    toFunction(interceptor)(asUsual, compiled ? T : null, format);
  };
  const run = (pathname: Value, body: () => void): Value => {
    if (orDefault(verbose, symbolValue(LOAD_VERBOSE)) !== null) {
      callLisp("format", T, "~&; Loading ~a~%", pathname ?? designator);
    }
    withFileLoading(pathname, pathname && truename(pathname), body);
    return T;
  };
  const stream = findStream(designator);
  if (stream !== undefined) {
    const pathname = stream.className === "FILE-STREAM" ? mergedPathname(designator) : null;
    const path = pathname === null ? "" : nativePath(pathname);
    if (pathname !== null && startsLikeCompiledFile(path))
      return run(pathname, () => loadFile(pathname));
    return run(pathname, () => evaluateStream(stream, path && displayName(path), printing));
  }
  requireCapability("files");
  const pathname = mergedPathname(designator);
  const chosen = chooseFile(pathname);
  if (chosen !== undefined)
    return run(chosen, () => adaptingEditorFile(nativePath(chosen), true, () => loadFile(chosen)));
  if (ifDoesNotExist === null) return null;
  return errorOfType(
    "file-error",
    { pathname },
    "Cannot load ~a: there is no such file.",
    nativePath(pathname),
  );
}

defineFunction("load", "filespec &key verbose print if-does-not-exist external-format", load);
