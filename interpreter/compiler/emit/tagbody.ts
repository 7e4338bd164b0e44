/** TAGBODY, as loops and labelled blocks where its jumps allow, and otherwise as a state machine. */
import type { Node, NodeOf, Tagbody } from "../tree.ts";
import { deliver, emitAs, emitTo } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import { emitLeaving } from "./leaving.ts";
import { type Destination, EFFECT, negation, NIL } from "./expression.ts";

/** Labelled blocks nest, so a very long row of tags uses a `switch`. */
const MOST_NESTED_SEGMENTS = 64;

export function emitTagbody(out: Emitter, node: NodeOf<"tagbody">, destination: Destination): void {
  const { frame } = out;
  const { compact } = frame;
  // What loops is worth open-coding even in a form that runs once.
  frame.compact = frame.lambda.compact;
  const structured = !node.tagbody.catches && node.segments.length <= MOST_NESTED_SEGMENTS;
  const loops = structured ? findLoops(node.tagbody) : undefined;
  if (loops === undefined) emitStateMachine(out, node);
  else emitStructured(out, node, loops);
  frame.compact = compact;
  deliver(out, NIL, destination);
}

/** The last segment of the loop that starts at each segment; `undefined` if a jump enters a loop. */
function findLoops({ jumps }: Tagbody): Map<number, number> | undefined {
  const loops = new Map<number, number>();
  for (const { from, to } of jumps) {
    if (to <= from) loops.set(to, Math.max(from, loops.get(to) ?? 0));
  }
  // A loop that starts inside another must also end inside it.
  for (const start of [...loops.keys()].sort((left, right) => right - left)) {
    let end = loops.get(start) ?? start;
    for (let inner = start + 1; inner <= end; inner++) end = Math.max(end, loops.get(inner) ?? 0);
    loops.set(start, end);
  }
  const entersLoop = ({ from, to }: Tagbody["jumps"][number]): boolean =>
    [...loops].some(([start, end]) => from < start && to > start && to <= end);
  return jumps.some(entersLoop) ? undefined : loops;
}

function isConstant({ kind }: Node): boolean {
  return kind === "constant";
}

function emitStructured(out: Emitter, node: NodeOf<"tagbody">, loops: Map<number, number>): void {
  const { tagbody, segments } = node;
  const base = out.newName("TAG");
  const isSkippedTo = (segment: number): boolean =>
    tagbody.jumps.some(({ from, to }) => to === segment && from < to);
  let current = 0;
  /** The label to break, for each segment that follows a loop and is reached only from inside it. */
  const loopExits = new Map<number, string>();
  const jump = (to: number): string =>
    to > current
      ? `break ${loopExits.get(to) ?? `${base}_before${to}`};`
      : `continue ${base}_loop${to};`;
  out.tagbodies.set(tagbody, { jump, exit: "" });

  /** The segments from `first` to `last`. A loop that starts at `first` may be open already. */
  const emitRange = (first: number, last: number, loopOpen: boolean): void => {
    const endOf = (start: number): number | undefined =>
      start === first && loopOpen ? undefined : loops.get(start);
    const starts: number[] = [];
    for (let start = first; start <= last; start = (endOf(start) ?? start) + 1) starts.push(start);
    starts.slice(1).forEach((start, index) => {
      const loop = starts[index];
      const fromOutside = tagbody.jumps.some(({ from, to }) => to === start && from < loop);
      if (endOf(loop) !== undefined && isSkippedTo(start) && !fromOutside)
        loopExits.set(start, `${base}_loop${loop}`);
    });
    const labelled = starts.slice(1).filter((start) => isSkippedTo(start) && !loopExits.has(start));
    for (const start of labelled.toReversed()) out.line(`${base}_before${start}: {`);
    for (const start of starts) {
      if (labelled.includes(start)) out.line("}");
      const end = endOf(start);
      if (end === undefined) {
        current = start;
        emitTo(out, segments[start], EFFECT);
        continue;
      }
      let endless = false;
      out.braced(`${base}_loop${start}: for (;;)`, () => {
        out.poll();
        const breaks = emitLoopBody(start, end);
        endless = out.frame.ended && !breaks && loopExits.get(end + 1) !== `${base}_loop${start}`;
        if (!out.retract(`continue ${base}_loop${start};`)) out.jump("break;");
      });
      out.frame.ended = endless;
    }
  };

  /** Gives whether the body begins with a test that breaks out, as it does if it is one WHEN. */
  const emitLoopBody = (start: number, end: number): boolean => {
    const only = segments[start];
    const tested =
      start === end && only.kind === "if" && [only.then, only.otherwise].some(isConstant);
    if (!tested) emitRange(start, end, true);
    else {
      current = start;
      const test = emitAs(out, only.test, "boolean");
      const leavesIfTrue = isConstant(only.then);
      out.line(`if (${leavesIfTrue ? test : negation(test)}) break;`);
      emitTo(out, leavesIfTrue ? only.otherwise : only.then, EFFECT);
    }
    return tested;
  };
  emitRange(0, segments.length - 1, false);
}

function emitStateMachine(out: Emitter, { tagbody, segments }: NodeOf<"tagbody">): void {
  const [label, next] = [out.newName("TAG"), out.newName("SEGMENT")];
  const exit = tagbody.catches ? out.newName("EXIT") : "";
  out.tagbodies.set(tagbody, { jump: (to) => `${next} = ${to}; continue ${label};`, exit });
  const emitSegment = (segment: Node, index: number): void =>
    out.braced(`case ${index}:`, () => emitTo(out, segment, EFFECT));
  const emitSwitch = (): void => {
    out.poll();
    out.braced(`switch (${next})`, () => segments.forEach(emitSegment));
    out.line(`break ${label};`);
  };
  out.line(`let ${next} = 0;`);
  if (!tagbody.catches) return out.braced(`${label}: for (;;)`, emitSwitch);
  out.line(`const ${exit} = new ExitPoint();`);
  out.braced(`${label}: for (;;)`, () => {
    out.line(`${exit}.live = true;`);
    const attempt = out.newName("ATTEMPT");
    out.frame.exits.push({ name: exit, label: attempt });
    out.protect(emitSwitch, attempt);
    out.frame.exits.pop();
    out.braced("finally", () => {
      out.line(`${exit}.live = false;`);
      out.line(
        `if (unwinding.target === ${exit}) { ${next} = finishExit(${exit}); continue ${label}; }`,
      );
    });
  });
}

export function emitGo(out: Emitter, node: NodeOf<"go">): void {
  const target = out.tagbodies.get(node.tagbody);
  if (target === undefined) throw new Error("GO is outside its TAGBODY");
  if (!node.throws) return out.jump(target.jump(node.segment));
  const exit = `tagbodyExit(${target.exit}, ${out.literal(node.tag)}, ${node.segment})`;
  emitLeaving(out, out.at(node.position, exit));
}
