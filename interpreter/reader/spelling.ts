/** Gathers the characters of a token or a string without making a string for each of them. */
import { pollInterrupts } from "../runtime/interrupts.ts";

const CHUNK_LENGTH = 4096;
const RECENT_LENGTH = 40;

/** Recent short texts by hash. V8 has hashed these already, so a symbol's look-up is quick. */
const recent = new Array<string>(1024).fill("");

let spare: Spelling | undefined;

export class Spelling {
  /** The text is `earlier`, then the first `count` of `units`. */
  private earlier = "";
  private readonly units: number[] = [];
  private count = 0;
  private hash = 0;

  /** In UTF-16 units. */
  get length(): number {
    return this.earlier.length + this.count;
  }

  add(code: number): void {
    if (code > 0xffff) {
      this.add(0xd7c0 + (code >> 10));
      code = 0xdc00 + (code & 0x3ff);
    }
    this.hash = (Math.imul(this.hash, 31) + code) | 0;
    this.units[this.count++] = code;
    if (this.count === CHUNK_LENGTH) {
      this.earlier += this.unitsText();
      this.count = 0;
      pollInterrupts();
    }
  }

  private unitsText(): string {
    return String.fromCharCode(...this.units.slice(0, this.count));
  }

  private shortText(): string {
    const { units, count } = this;
    const slot = this.hash & (recent.length - 1);
    const known = recent[slot];
    let same = known.length === count;
    for (let index = 0; same && index < count; index++)
      same = known.charCodeAt(index) === units[index];
    return same ? known : (recent[slot] = this.unitsText());
  }

  /** Gives the text, after which this object belongs to the next `startSpelling`. */
  finish(): string {
    const text = this.length <= RECENT_LENGTH ? this.shortText() : this.earlier + this.unitsText();
    this.earlier = "";
    this.count = this.hash = 0;
    release(this);
    return text;
  }
}

function release(spelling: Spelling): void {
  spare = spelling;
}

/** Several may be in use at once, as a Gray stream can call the reader from inside a token. */
export function startSpelling(): Spelling {
  const spelling = spare ?? new Spelling();
  spare = undefined;
  return spelling;
}
