/** EXT:RUN-PROGRAM. No shell stands between it and the program. */
import { keyword } from "../../objects/package.ts";
import { orDefault, type Optional, type Value } from "../../objects/value.ts";
import { checkString, listToArray } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { onShutdown, requireCapability } from "../../runtime/host.ts";
import { checkInterrupts, sleepMilliseconds, withoutInterrupts } from "../../runtime/interrupts.ts";
import { defineValuesFunction } from "../../runtime/primitives.ts";
import { values } from "../../runtime/values.ts";
import { truename } from "../../primitives/pathnames/files.ts";
import { nativeNamestring, nativePath } from "../../primitives/pathnames/native.ts";
import { Pathname } from "../../primitives/pathnames/pathname.ts";
import { parseExternalFormat } from "../../primitives/streams/external-formats.ts";
import { TwoWayStream } from "../../primitives/streams/forwarding-streams.ts";
import { DEFAULT } from "../../primitives/streams/lisp-stream.ts";
import {
  flushStandardStreams,
  standardError,
  standardOutput,
} from "../../primitives/streams/standard-streams.ts";
import type { Child, Launch } from "./child.ts";
import { ExternalProcess, PipeStream } from "./external-process.ts";
import { linux } from "./linux.ts";
import {
  pipeOptions,
  type Redirection,
  type RedirectionOptions,
  redirectInput,
  redirectOutput,
  STREAM,
} from "./redirections.ts";
import { SpawnedChild } from "./spawned-child.ts";
import { Supervisor } from "./supervisor.ts";

function argumentText(value: Value): string {
  const text =
    value instanceof Pathname
      ? value.host === null
        ? nativeNamestring(value)
        : nativePath(value)
      : checkString(value);
  if (text.includes("\0")) simpleError("A program cannot be given a null character: ~s", value);
  return text;
}

/** From a list of "NAME=value" strings. */
function environmentOf(given: Optional): NodeJS.ProcessEnv {
  if (given === undefined || given === DEFAULT) return { ...process.env };
  return Object.fromEntries(
    listToArray(given).map((entry) => {
      const text = argumentText(entry);
      const equals = text.indexOf("=");
      if (equals < 1) simpleError("An :ENVIRON entry reads NAME=value, unlike ~s.", entry);
      return [text.slice(0, equals), text.slice(equals + 1)];
    }),
  );
}

function start(launch: Launch): Child {
  const system = linux();
  return system === null ? new Supervisor(launch) : new SpawnedChild(system, launch);
}

/** How long a child that Lisp stops waiting for has to end by itself. */
const GRACE_MS = 100;

function stop(child: Child): void {
  child.kill("SIGTERM");
  withoutInterrupts(() => {
    for (let waited = 0; waited < GRACE_MS && child.ending(false) === undefined; waited++) {
      sleepMilliseconds(1);
    }
  });
  child.kill("SIGKILL");
  child.release();
}

function runToEnd(process: ExternalProcess, launch: Launch): void {
  const child = (process.child = start(launch));
  try {
    process.update(true);
  } finally {
    if (process.ending === undefined) stop(child);
  }
  checkInterrupts();
}

function runInBackground(
  process: ExternalProcess,
  launch: Launch,
  { name, format }: RedirectionOptions,
): void {
  const child = (process.child = start(launch));
  process.streams = ([0, 1, 2] as const).map((pipe) =>
    launch.stdio[pipe] === "pipe"
      ? new PipeStream(child, pipe, pipeOptions(name, pipe > 0, format))
      : undefined,
  );
  // The child has its own descriptors, and others may want to follow what it writes.
  for (const { file } of process.redirections) file?.close();
  const cancel = onShutdown(() => {
    child.ending(false);
    child.release();
    process.finish(true);
  });
  process.redirections.push({ stdio: "ignore", finish: cancel });
}

defineValuesFunction(
  "ext:run-program",
  "command arguments &key input output error wait environ directory external-format " +
    "if-input-does-not-exist if-output-exists if-error-exists",
  (
    program: Value,
    argumentList: Value,
    input: Optional,
    output: Optional,
    error: Optional,
    wait: Optional,
    environ: Optional,
    directory: Optional,
    externalFormat: Optional,
    ifInputMissing: Optional,
    ifOutputExists: Optional,
    ifErrorExists: Optional,
  ) => {
    requireCapability("files");
    const command = argumentText(program);
    if (command === "") simpleError("RUN-PROGRAM needs the name of a program.");
    const args = listToArray(argumentList).map(argumentText);
    const env = environmentOf(environ);
    const cwd =
      directory === undefined || directory === null ? undefined : nativePath(truename(directory));
    const waits = wait !== null;
    const options = {
      name: `the pipe of ${command}`,
      format: parseExternalFormat(externalFormat),
      waits,
    };
    const merged = error === undefined || error === keyword("OUTPUT");
    const redirectors = [
      () => redirectInput(orDefault(input, STREAM), ifInputMissing, options),
      () => redirectOutput(orDefault(output, STREAM), standardOutput, ifOutputExists, options),
      ...(merged ? [] : [() => redirectOutput(error, standardError, ifErrorExists, options)]),
    ];
    const child = new ExternalProcess();
    let running = false;
    try {
      for (const redirect of redirectors) {
        const redirection: Redirection | undefined = redirect();
        if (redirection === undefined) return values(null, null, null);
        child.redirections.push(redirection);
      }
      const redirections = [...child.redirections];
      const launch = { command, args, env, cwd, stdio: redirections.map(({ stdio }) => stdio) };
      flushStandardStreams();
      if (waits) {
        runToEnd(child, launch);
        child.streams = redirections.map((redirection) => redirection.collect?.());
      } else runInBackground(child, launch, options);
      running = !waits;
    } finally {
      if (!running) child.finish(false);
    }
    const [toChild, fromChild] = child.streams;
    const both = toChild && fromChild && new TwoWayStream(fromChild, toChild);
    return values(both ?? fromChild ?? toChild ?? null, child.code, child);
  },
  {
    documentation:
      "Runs COMMAND, found on the PATH, with a list of strings that no shell sees. Returns a " +
      "stream to and from it, its exit code, and the process. INPUT, OUTPUT and ERROR are each " +
      ":STREAM, T (inherit), NIL (discard), a file or a stream; ERROR may also be :OUTPUT.",
  },
);
