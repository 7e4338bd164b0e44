/** What one outermost call of the reader shares with the recursive calls under it. */
import type { Cons } from "../objects/cons.ts";
import type { SourcePosition, Stream } from "../objects/stream.ts";
import type { Value } from "../objects/value.ts";
import type { Labels } from "./labels.ts";
import { perThreadField } from "../runtime/thread-state.ts";

export class ReadContext {
  readonly stream: Stream | undefined;
  /** Where each list began, if the caller wants to know. */
  positions: Map<Cons, SourcePosition> | undefined = undefined;
  /** The names in the forms after `#+` and `#-`, whether skipped or not, and how many are open. */
  conditionalNames: Set<string> | undefined = undefined;
  conditionalDepth = 0;
  /** Where the outermost object began. */
  start: SourcePosition | undefined = undefined;
  /** The objects of `#n=`. */
  labels: Labels | undefined = undefined;
  /** Objects that may be circular and hold no comma, which backquote must not look into. */
  opaque: Set<Value> | undefined = undefined;
  /** Open backquotes, less open commas. */
  backquoteDepth = 0;
  commaCount = 0;

  constructor(stream: Stream | undefined) {
    this.stream = stream;
  }
}

export const reading: { context: ReadContext } = { context: new ReadContext(undefined) };
perThreadField(reading, "context", () => new ReadContext(undefined));

/** A recursive call joins the read that is under way, if there is one. */
export function withReadContext<Result>(
  stream: Stream,
  recursive: boolean,
  body: (stream: Stream) => Result,
): Result {
  const outer = reading.context;
  if (recursive && outer.stream !== undefined) return body(stream);
  const context = new ReadContext(stream);
  // Many reader macros forget RECURSIVE-P, and are still expected to work inside a backquote.
  context.backquoteDepth = outer.backquoteDepth;
  if (stream === outer.stream) context.positions = outer.positions;
  reading.context = context;
  try {
    return body(stream);
  } finally {
    reading.context = outer;
  }
}

export function withBackquoteDepth<Result>(depth: number, body: () => Result): Result {
  const context = reading.context;
  const outer = context.backquoteDepth;
  context.backquoteDepth = depth;
  try {
    return body();
  } finally {
    context.backquoteDepth = outer;
  }
}

export function markOpaque(object: Value): void {
  (reading.context.opaque ??= new Set()).add(object);
}
