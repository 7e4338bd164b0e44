/** The stream inside a logical block, for `stdlib-lisp/standard/pretty/`, which checks arguments. */
import type { Character } from "../objects/character.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import type { LispFunction, Value } from "../objects/value.ts";
import { checkFieldWidth } from "../primitives/format/fields.ts";
import { outputStream } from "../primitives/streams/index.ts";
import { LispStream, NEWLINE } from "../primitives/streams/lisp-stream.ts";
import { checkString } from "../runtime/checks.ts";
import { defineFunction, definePredicate } from "../runtime/primitives.ts";
import { type NewlineKind, type Tab, tabWidth, Typesetter } from "./typesetter.ts";

class PrettyStream extends LispStream {
  readonly target: LispStream;
  readonly typesetter: Typesetter;
  /** Once the outermost block has ended, text goes straight to the target. */
  running = true;

  constructor(target: LispStream, typesetter: Typesetter) {
    super();
    this.target = target;
    this.typesetter = typesetter;
  }

  get className(): string {
    return "STREAM";
  }

  override isOutput(): boolean {
    return true;
  }

  override writeText(text: string): void {
    this.checkOpen();
    if (this.running) this.typesetter.addText(text);
    else this.target.writeText(text);
  }

  override writeChar({ code, text }: Character): void {
    if (this.open && this.running && code !== NEWLINE) this.typesetter.addWithinLine(text, 1);
    else this.writeText(text);
  }

  override column(): number | undefined {
    return this.running ? this.typesetter.endColumn() : this.target.column();
  }
}

definePredicate(
  "pretty-stream-p",
  "object",
  (object: Value) => object instanceof PrettyStream && object.running,
);

/** Calls the function on a new pretty stream. `abandon` leaves this call. */
function typeset(
  fn: LispFunction,
  designator: Value,
  width: Value,
  miserWidth: Value,
  lines: Value,
  abandon: LispFunction,
): null {
  const target = outputStream(designator);
  const typesetter = new Typesetter(target, {
    width: Number(width),
    miserWidth: miserWidth === null ? -Infinity : Number(miserWidth),
    lines: lines === null ? Infinity : Number(lines),
    abandon,
  });
  const stream = new PrettyStream(target, typesetter);
  try {
    fn(stream);
    typesetter.finish();
    return null;
  } finally {
    stream.running = false;
    typesetter.flush();
  }
}

defineFunction("typeset", "function stream width miser-width lines abandon", typeset);

// The depth at which the block begins is its value.
defineFunction(
  "start-pretty-block",
  "stream prefix per-line-p suffix",
  ({ typesetter }: PrettyStream, prefix: Value, perLine: Value, suffix: Value) => {
    typesetter.startBlock(checkString(prefix), perLine !== null, checkString(suffix));
    return typesetter.depth - 1;
  },
);

defineFunction(
  "end-pretty-block",
  "stream depth suffix",
  ({ typesetter }: PrettyStream, depth: number, suffix: Value) => {
    typesetter.endBlock(depth, checkString(suffix));
    return null;
  },
);

const NEWLINE_KINDS: readonly NewlineKind[] = ["FILL", "LINEAR", "MISER"];

defineFunction(
  "enqueue-newline",
  "stream kind",
  ({ typesetter }: PrettyStream, { name }: LispSymbol) => {
    typesetter.addNewline(NEWLINE_KINDS.find((kind) => kind === name) ?? "MANDATORY");
    return null;
  },
);

defineFunction(
  "enqueue-indent",
  "stream from-block-p amount",
  ({ typesetter }: PrettyStream, fromBlock: Value, amount: Value) => {
    typesetter.addIndent(fromBlock === null ? "CURRENT" : "BLOCK", Number(amount));
    return null;
  },
);

function tabOf(relative: Value, inSection: Value, target: Value, increment: Value): Tab {
  return {
    relative: relative !== null,
    inSection: inSection !== null,
    target: checkFieldWidth(target),
    increment: checkFieldWidth(increment),
  };
}

defineFunction(
  "enqueue-tab",
  "stream relative-p section-p target increment",
  ({ typesetter }: PrettyStream, ...parts: Parameters<typeof tabOf>) => {
    typesetter.addTab(tabOf(...parts));
    return null;
  },
);

defineFunction(
  "tab-width",
  "relative-p column target increment",
  (relative: Value, column: number, target: Value, increment: Value) =>
    tabWidth(tabOf(relative, null, target, increment), column),
);
