/** A backtrace as people read it: without the library's inner workings, and with repeats folded. */
import { frameLocation, type StackFrame } from "../../compiler/linking/backtrace.ts";
import { packageRegistry } from "../../objects/package.ts";

/** Frames of these only say that a condition was signalled, or that a call was passed on. */
const CONDUITS = new Set(
  `ERROR CERROR SIGNAL WARN BREAK INVOKE-DEBUGGER INVOKE-RESTART INVOKE-RESTART-INTERACTIVELY
   LAMBDA CALL-NEXT-METHOD NO-APPLICABLE-METHOD SLOT-UNBOUND SLOT-MISSING`.split(/\s+/),
);

/** The longest round of mutual recursion that is folded. */
const LONGEST_CYCLE = 8;
const FEWEST_ROUNDS = 3;
const GAP = "... (more frames)";

function isPublic({ name = "" }: StackFrame): boolean {
  const bare = name.replace(/^\(SETF (.*)\)$/, "$1");
  if (CONDUITS.has(bare)) return false;
  return [...packageRegistry.values()].some(
    (home) => home.name !== "KEYWORD" && home.external.has(bare),
  );
}

/** Of a run of the library's frames, only the one that the program called is shown. */
function visibleLines(frames: readonly StackFrame[]): string[] {
  return frames.flatMap((frame, index) => {
    const called = frames.at(index + 1)?.library !== true;
    const line = [frame.name ?? "top level", frameLocation(frame)].filter(Boolean).join(" at ");
    const shown = !frame.library || (called && isPublic(frame)) ? [line] : [];
    return frame.gapFollows === true ? [...shown, GAP] : shown;
  });
}

/** How many lines from `start` on go round a cycle of that length. */
function cyclicRun(lines: string[], start: number, cycle: number): number {
  let end = start + cycle;
  while (end < lines.length && lines[end] === lines[end - cycle]) end++;
  return end - start;
}

export function backtraceLines(frames: readonly StackFrame[]): string[] {
  const lines = visibleLines(frames);
  const cycles = Array.from({ length: LONGEST_CYCLE }, (_, index) => index + 1);
  const folded: string[] = [];
  for (let start = 0; start < lines.length;) {
    const cycle = cycles.find((each) => cyclicRun(lines, start, each) >= each * FEWEST_ROUNDS);
    if (cycle === undefined) {
      folded.push(lines[start++]);
      continue;
    }
    const run = cyclicRun(lines, start, cycle);
    const endless = lines[start + run] === GAP;
    const rounds = Math.floor(run / cycle);
    const what = cycle === 1 ? "the frame" : `the ${cycle} frames`;
    const count = endless ? "many" : rounds - 1;
    folded.push(...lines.slice(start, start + cycle), `... (${what} above, ${count} more times)`);
    start += endless ? run + 1 : rounds * cycle;
  }
  return folded;
}
