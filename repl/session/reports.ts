/** How an unhandled condition is shown, by scripts and by the debugger. */
import { statSync } from "node:fs";
import type { Failure } from "../../interpreter/kernel.ts";
import { type Painter, painterFor } from "../colour.ts";
import { displayWidth } from "../editor/widths.ts";
import { api, kernel, streams } from "./lisp.ts";
import { optionTexts } from "./steps.ts";

const SCRIPT_FRAMES = 12;
/** Of a longer line, only the part around the fault is shown. */
const LONGEST_EXCERPT = 110;

/** The result of Lisp that only improves a report, and so may fail. */
export function ifItWorks<Result>(body: () => Result): Result | undefined {
  const outcome = api.withBindings(
    [
      [api.lispSymbol("*handler-clusters*"), null],
      [api.lispSymbol("*debugger-hook*"), null],
      [api.lispSymbol("*break-on-signals*"), null],
    ],
    () => kernel.attempt(body, false),
  );
  return "result" in outcome ? outcome.result : undefined;
}

function sourceLine(file: string, number: number): string | undefined {
  if (file.startsWith("<")) return optionTexts.get(file)?.split("\n")[number - 1];
  return ifItWorks(() => {
    // A pipe cannot be read twice.
    if (!statSync(file).isFile()) return undefined;
    const stream = streams.openSourceFile(api.pathnameFromNative(file), undefined);
    try {
      stream.useFormat({ ...stream.format, replacement: 0xfffd });
      let line: string | undefined = "";
      while (line !== undefined && (stream.sourcePosition()?.line ?? Infinity) < number) {
        line = stream.readLine();
      }
      return stream.readLine();
    } finally {
      stream.close();
    }
  });
}

/** The source line, and under it a mark at the column. */
function excerpt({ place, secrets }: Failure, paint: Painter): string[] {
  if (place?.file === undefined || place.position === undefined) return [];
  const { line, column } = place.position;
  const text = sourceLine(place.file, line);
  if (text === undefined) return [];
  const masked = secrets?.concealedIn(text, (secret) => secret.replace(/[^"]/gu, "*")) ?? text;
  const characters = [...masked.replace(/\p{Cc}/gu, " ")];
  const long = characters.length > LONGEST_EXCERPT;
  const start = long ? Math.max(0, column - LONGEST_EXCERPT / 2) : 0;
  const shown = characters.slice(start, start + LONGEST_EXCERPT);
  const indent = " ".repeat(displayWidth(shown.slice(0, column - 1 - start).join("")));
  return [
    `${paint("dim", `  ${line} |`)} ${shown.join("")}`,
    `${paint("dim", `  ${" ".repeat(String(line).length)} |`)} ${indent}${paint("red", "^")}`,
  ];
}

/** The place and the report, the source line, and any suggestion. `origin` stands in for a place. */
export function failureLines(failure: Failure, origin: string, paint: Painter): string[] {
  const place = failure.location ?? origin;
  const suggestion = ifItWorks(() => api.callLisp("suggestion-for", failure.condition)) ?? null;
  return [
    `${place && paint("bold", `${place}: `)}${paint("red", failure.report)}`,
    ...excerpt(failure, paint),
    ...(suggestion === null ? [] : [api.checkString(suggestion)]),
  ];
}

/** Keeps both ends of a long backtrace. */
function shorten(lines: string[]): string[] {
  if (lines.length <= SCRIPT_FRAMES + 1) return lines;
  const left = `... (${lines.length - SCRIPT_FRAMES} more lines)`;
  return [...lines.slice(0, SCRIPT_FRAMES - 3), left, ...lines.slice(-3)];
}

/** Writes to standard error, whatever `*error-output*` is by now. */
export function reportFailure(failure: Failure): void {
  const { standardError } = streams;
  const lines = failureLines(failure, "cleat", painterFor(standardError.isInteractive()));
  const frames = shorten(failure.calls ?? []);
  const repeatsPlace = frames.length === 1 && frames[0] === `top level at ${failure.location}`;
  if (frames.length > 0 && !repeatsPlace) {
    lines.push("Backtrace:", ...frames.map((line) => `  ${line}`));
  }
  standardError.freshLine();
  standardError.writeText(`${lines.join("\n")}\n`);
}
