/** Where the printer puts its text. It gathers pieces, and needs a stream only to call Lisp. */
import type { Stream } from "../objects/stream.ts";
import { unitAt } from "../objects/text.ts";
import type { Value } from "../objects/value.ts";
import { streamObject, StringOutputStream } from "../primitives/streams/index.ts";
import { callLisp } from "../runtime/errors.ts";
import { pollInterrupts } from "../runtime/interrupts.ts";

const FLUSH_LENGTH = 8192;

export class Output {
  private pending = "";
  private stream: Stream | undefined;

  /** Without a stream, the text is kept for `takeText`. */
  constructor(stream: Stream | undefined) {
    this.stream = stream;
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_LENGTH) {
      // Indexing makes V8 join the pieces, which take many times the room of their text.
      unitAt(this.pending, 0);
      this.flush();
      pollInterrupts();
    }
  }

  flush(): Stream {
    const stream = (this.stream ??= new StringOutputStream());
    const text = this.pending;
    this.pending = "";
    if (text !== "") stream.writeText(text);
    return stream;
  }

  /** The stream as Lisp sees it, with everything written so far. */
  lispStream(): Value {
    return streamObject(this.flush());
  }

  /** Calls a library function of an object and a stream. */
  delegate(
    name: "print-object" | "output-pretty-object" | "output-pretty-structure",
    object: Value,
  ): void {
    callLisp(name, object, this.lispStream());
  }

  takeText(): string {
    const { stream, pending } = this;
    return stream instanceof StringOutputStream ? stream.takeText() + pending : pending;
  }
}
