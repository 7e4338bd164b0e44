import { makeRoot } from "./root.ts";

export const CHAR_CODE_LIMIT = 0x110000;

/** There is one object for each code point, so characters compare with `===`. */
export class Character {
  declare readonly code: number;
  declare readonly text: string;

  /** Only `character` may call this. */
  constructor(code: number) {
    this.code = code;
    this.text = String.fromCodePoint(code);
  }
}

makeRoot(Character);

const latin1: Character[] = [];
for (let code = 0; code < 256; code++) latin1.push(new Character(code));

/** The other characters that have been needed, in pages of 256. A `Map` of them all is slow. */
const pages = new Array<(Character | undefined)[] | undefined>(CHAR_CODE_LIMIT >> 8);

export function character(code: number): Character {
  return code < 256 ? latin1[code] : wideCharacter(code);
}

function wideCharacter(code: number): Character {
  const page = (pages[code >> 8] ??= new Array<Character | undefined>(256));
  return (page[code & 255] ??= new Character(code));
}
