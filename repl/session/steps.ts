/** The script, and what `-l`, `-e` and `-p` ask for. */
import type { Stream } from "../../interpreter/objects/stream.ts";
import type { Value } from "../../interpreter/objects/value.ts";
import type { Step } from "../protocol.ts";
import { api, kernel, streams } from "./lisp.ts";

/** The text of each `-e` and `-p`, by the name that messages give it. */
export const optionTexts = new Map<string, string>();

function evaluate(stream: Stream, name: string): Value[] {
  kernel.sourceNames.set(stream, name);
  return kernel.evaluateStream(stream, name);
}

function evaluateOption(text: string): Value[] {
  const name = optionTexts.size === 0 ? "<eval>" : `<eval-${optionTexts.size + 1}>`;
  optionTexts.set(name, text);
  return evaluate(streams.stringInputStream(text), name);
}

function printOnItsLine(value: Value): void {
  api.callLisp("fresh-line");
  api.callLisp("prin1", value);
  api.callLisp("terpri");
}

export function perform({ kind, text }: Step): void {
  switch (kind) {
    case "load":
      return void kernel.load(api.pathnameFromNative(text));
    case "eval":
      return void evaluateOption(text);
    case "print":
      return evaluateOption(text).forEach(printOnItsLine);
    case "install":
      return void api.callLisp("install-for-command");
    case "build":
      return void api.callLisp("build-for-command", text);
    case "program":
      return void kernel.runProgramPart(api.makeString("main"), api.pathnameFromNative(text));
    case "swank":
      return void api.callLisp("start-swank-for-command", text);
    case "serve":
      return void api.callLisp("serve-for-ever");
    case "stdin":
      streams.beginSource(streams.standardInput);
      return void evaluate(streams.standardInput, "<stdin>");
  }
}
