/** The stream that the clause of ~( writes to. */
import type { Value } from "../../objects/value.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { downcaseCode, isAlphanumericCode, upcaseCode } from "../characters/index.ts";
import { outputStream } from "../streams/index.ts";
import { LispStream } from "../streams/lisp-stream.ts";

type Conversion = "downcase" | "upcase" | "capitalize" | "capitalize-first";

const BEYOND_ASCII = /[^\0-\x7f]/;

class CaseConvertingStream extends LispStream {
  private readonly target: LispStream;
  private readonly conversion: Conversion;
  private capitalDue: boolean;

  constructor(target: LispStream, conversion: Conversion) {
    super();
    this.target = target;
    this.conversion = conversion;
    this.capitalDue = conversion !== "downcase";
  }

  get className(): string {
    return "STREAM";
  }

  override isOutput(): boolean {
    return true;
  }

  override column(): number | undefined {
    return this.target.column();
  }

  override finishOutput(): void {
    this.target.finishOutput();
  }

  override forceOutput(): void {
    this.target.forceOutput();
  }

  override writeText(text: string): void {
    this.target.writeText(this.convertText(text));
  }

  private convertText(text: string): string {
    const { conversion } = this;
    if (conversion !== "capitalize" && !BEYOND_ASCII.test(text)) {
      if (conversion === "upcase") return text.toUpperCase();
      if (!this.capitalDue) return text.toLowerCase();
    }
    let converted = "";
    for (let index = 0; index < text.length; index++) {
      const code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      converted += String.fromCodePoint(this.capitalDue ? upcaseCode(code) : downcaseCode(code));
      if (isAlphanumericCode(code)) this.capitalDue = conversion === "upcase";
      else if (conversion === "capitalize") this.capitalDue = true;
    }
    return converted;
  }
}

defineFunction(
  "make-case-converting-stream",
  "target colon-p at-p",
  (target: Value, colon: Value, at: Value) => {
    const withColon = at === null ? "capitalize" : "upcase";
    const without = at === null ? "downcase" : "capitalize-first";
    return new CaseConvertingStream(outputStream(target), colon === null ? without : withColon);
  },
);
