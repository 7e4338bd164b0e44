/** A backtrace as lines of text, with recursion folded. */
import { frameLocation, type StackFrame } from "../../compiler/linking/backtrace.ts";

/** The longest round of mutual recursion that is folded. */
const LONGEST_CYCLE = 8;
const FEWEST_ROUNDS = 3;
const GAP = "... (more frames)";

/** A frame's line and its number, or a remark that stands for frames which are left out. */
export interface BacktraceLine {
  readonly text: string;
  readonly number?: number;
}

function lineOf(call: string, frame: StackFrame): string {
  return [call, frameLocation(frame)].filter(Boolean).join(" at ");
}

function bareName({ name }: StackFrame): string {
  return name ?? "top level";
}

/** For the label of a method, that of its generic function. */
export function functionOfLabel(label: string): string {
  return label.replace(/^\(METHOD (\(.*?\)|\S+) .*/, "$1");
}

/** How many keys from `start` on go round a cycle of that length. */
function cyclicRun(keys: string[], start: number, cycle: number): number {
  let end = start + cycle;
  while (end < keys.length && keys[end] === keys[end - cycle]) end++;
  return end - start;
}

/** Frames repeat if their functions and places do. `call` is asked only for those that are shown. */
export function foldedLines<Frame extends StackFrame>(
  frames: readonly Frame[],
  call: (frame: Frame) => string = bareName,
  fewestRounds = FEWEST_ROUNDS,
): BacktraceLine[] {
  const numbers = frames.flatMap(({ gapFollows }, at) => (gapFollows ? [at, undefined] : [at]));
  const keys = numbers.map((at) =>
    at === undefined ? GAP : lineOf(bareName(frames[at]), frames[at]),
  );
  const line = (number: number | undefined): BacktraceLine =>
    number === undefined
      ? { text: GAP }
      : { text: lineOf(call(frames[number]), frames[number]), number };
  const cycles = Array.from({ length: LONGEST_CYCLE }, (_, index) => index + 1);
  const folded: BacktraceLine[] = [];
  for (let start = 0; start < keys.length;) {
    const cycle = cycles.find((each) => cyclicRun(keys, start, each) >= each * fewestRounds);
    if (cycle === undefined) {
      folded.push(line(numbers[start++]));
      continue;
    }
    const run = cyclicRun(keys, start, cycle);
    const endless = keys[start + run] === GAP;
    const rounds = Math.floor(run / cycle);
    const what = cycle === 1 ? "the frame" : `the ${cycle} frames`;
    const text = `... (${what} above, ${endless ? "many" : rounds - 1} more times)`;
    folded.push(...numbers.slice(start, start + cycle).map(line), { text });
    start += endless ? run + 1 : rounds * cycle;
  }
  return folded;
}

/** The names and places alone. A method has the name of its generic function. */
export function backtraceLines(frames: readonly StackFrame[]): string[] {
  return foldedLines(frames, (frame) => functionOfLabel(bareName(frame))).map(({ text }) => text);
}
