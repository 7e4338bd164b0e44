/** The REPL's top level, and the primitives under its Lisp half in `repl/lisp/`. */
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Value } from "../../interpreter/objects/value.ts";
import { version } from "../../package.json";
import { painterFor } from "../colour.ts";
import type { Entry, Job, ReadRequest } from "../protocol.ts";
import { EditorConsole, PlainConsole, type ReplConsole } from "./consoles.ts";
import { endOnFailure, finish, finishOnQuit } from "./ending.ts";
import { connectJavaScript } from "./javascript.ts";
import { api, kernel, streams } from "./lisp.ts";
import { asMainThread, runsAsFiber, withConsole } from "./main-thread.ts";
import { failureLines, reportFailure } from "./reports.ts";
import { perform } from "./steps.ts";

function requestFor(prompt: Value, initial: Value, alert: boolean): ReadRequest {
  const [text, start] = [prompt, initial].map(api.checkString);
  return { syntax: "lisp", prompt: text, column: 0, initial: start, alert };
}

/** The text, `:cancelled` or `:end`. */
function entryToLisp(entry: Entry): Value {
  return typeof entry === "string" ? api.keyword(entry.toUpperCase()) : api.makeString(entry.text);
}

function definePrimitives(input: ReplConsole): void {
  const paint = painterFor(streams.standardOutput.isInteractive());
  const lines = (texts: string[]): Value => api.arrayToList(texts.map(api.makeString));
  api.defineFunction("read-entry", "prompt initial", (prompt: Value, initial: Value) =>
    entryToLisp(input.read(requestFor(prompt, initial, true))),
  );
  api.defineValuesFunction("call-with-console", "function", withConsole<Value>);
  api.lispSymbol("*thread-debugger*").value = api.lispSymbol("open-thread-debugger");
  api.defineFunction("terminal-width", "", () => input.width());
  // The lines that present the condition. The frames outside BOUNDARY belong to the level below.
  api.defineFunction("present-condition", "condition boundary", (condition: Value, name: Value) => {
    const failure = kernel.describeFailure(condition);
    const { length } = kernel.framesInside(failure.frames, api.checkString(name));
    const outside = failure.frames.slice(length).some((frame) => frame === failure.place);
    const own = outside ? { ...failure, place: undefined, location: undefined } : failure;
    return lines(failureLines(own, "", paint));
  });
}

/** An error opens the debugger, and leaving that gives up the rest of `body`. */
function atTopLevel(body: () => void): void {
  api.callLisp("call-at-level", () => (body(), api.noValues()));
}

function begin({ init, steps }: Job): void {
  const initFile = join(homedir(), ".cleatrc");
  if (streams.standardInput.isInteractive()) {
    streams.standardOutput.writeText(
      `Cleat ${version}. Type :help for help, or Ctrl-D to leave.\n`,
    );
  }
  api.lispSymbol("*print-pretty*").value = api.T;
  if (init && existsSync(initFile)) atTopLevel(() => perform({ kind: "load", text: initFile }));
  atTopLevel(() => steps.forEach(perform));
}

/** For what fails outside the debugger's reach, such as writing the prompt. */
function reportingFailure<Result>(body: () => Result): Result | undefined {
  const outcome = finishOnQuit(() => kernel.attempt(body));
  if ("result" in outcome) return outcome.result;
  if (outcome.failure.type !== "INTERACTIVE-INTERRUPT") reportFailure(outcome.failure);
  return undefined;
}

function topLevelRequest(unread: Value): ReadRequest {
  return requestFor(
    api.withoutInterrupts(() => api.callLisp("prompt-text")),
    unread,
    false,
  );
}

/** Gives the text with which the next entry starts. */
function runEntry(entry: Entry): Value {
  if (entry === "end") finish(0);
  const text = entryToLisp(entry);
  return reportingFailure(() => api.callLisp("run-entry", text)) ?? api.makeString("");
}

export async function runRepl(job: Job): Promise<void> {
  const input = job.repl === "editor" ? new EditorConsole() : new PlainConsole();
  definePrimitives(input);
  connectJavaScript(reportFailure);
  let unread: Value = api.makeString("");
  await asMainThread(() => {
    reportingFailure(() => begin(job));
    while (runsAsFiber()) {
      // An interrupt from another thread may fail while this one waits at the prompt.
      const outcome = kernel.attempt(() => input.read(topLevelRequest(unread)));
      if ("result" in outcome) unread = runEntry(outcome.result);
      else if (streams.standardOutput.channel.failed) endOnFailure(outcome.failure);
      else reportFailure(outcome.failure);
    }
  });
  for (;;)
    unread = runEntry(await input.readAtTopLevel(topLevelRequest(unread)).catch(endOfOutput));
}

function endOfOutput(thrown: unknown): never {
  return finishOnQuit(() => {
    throw thrown;
  });
}
