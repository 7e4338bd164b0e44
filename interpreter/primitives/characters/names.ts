/** Every character has a name: a short one, Unicode's with `_` for each space, or `U` and its code. */
import { CHAR_CODE_LIMIT } from "../../objects/character.ts";
import { readBytes } from "../../runtime/distribution.ts";
import { host } from "../../runtime/host.ts";
import { nodeModule } from "../../runtime/node-modules.ts";

const FROM_0 = `Nul Soh Stx Etx Eot Enq Ack Bel Backspace Tab Newline Vt Page Return So Si Dle Dc1
Dc2 Dc3 Dc4 Nak Syn Etb Can Em Sub Esc Fs Gs Rs Us Space`;

const FROM_127 = `Rubout C80 C81 Break-Permitted No-Break-Permitted C84 Next-Line
Start-Selected-Area End-Selected-Area Character-Tabulation-Set
Character-Tabulation-With-Justification Line-Tabulation-Set Partial-Line-Forward
Partial-Line-Backward Reverse-Linefeed Single-Shift-Two Single-Shift-Three Device-Control-String
Private-Use-One Private-Use-Two Set-Transmit-State Cancel-Character Message-Waiting
Start-Guarded-Area End-Guarded-Area Start-String C99 Single-Character-Introducer
Control-Sequence-Introducer String-Terminator Operating-System-Command Privacy-Message
Application-Program-Command NO-BREAK_SPACE`;

/** Accepted, but never printed. */
const ALIASES = {
  Null: 0,
  Bs: 8,
  Ht: 9,
  Linefeed: 10,
  Lf: 10,
  Nl: 10,
  Formfeed: 12,
  Form: 12,
  Ff: 12,
  Np: 12,
  Cr: 13,
  Escape: 27,
  Altmode: 27,
  Alt: 27,
  Sp: 32,
  Delete: 127,
  Del: 127,
};

class NameTable {
  readonly names = new Map<number, string>();
  private readonly aliases: [code: number, name: string][] = [];
  private byName: Map<string, number> | undefined = undefined;

  add(code: number, name: string): void {
    if (this.names.has(code)) this.aliases.push([code, name]);
    else this.names.set(code, name);
  }

  /** By name in upper case. Most programs that print a name never read one. */
  get codes(): Map<string, number> {
    return (this.byName ??= new Map(
      [...this.names, ...this.aliases].map(([code, name]) => [name.toUpperCase(), code]),
    ));
  }
}

function makeShortNames(): NameTable {
  const table = new NameTable();
  FROM_0.split(/\s/).forEach((name, index) => table.add(index, name));
  FROM_127.split(/\s/).forEach((name, index) => table.add(127 + index, name));
  for (const [name, code] of Object.entries(ALIASES)) table.add(code, name);
  for (let code = 0; code < 32; code++) table.add(code, `^${String.fromCharCode(64 + code)}`);
  return table;
}

/** The names of the syllables are made from those of their three sounds. */
function addHangulSyllables(table: NameTable): void {
  let code = 0xac00;
  const finals = ",G,GG,GS,N,NJ,NH,D,L,LG,LM,LB,LS,LT,LP,LH,M,B,BS,S,SS,NG,J,C,K,T,P,H".split(",");
  for (const initial of "G,GG,N,D,DD,R,M,B,BB,S,SS,,J,JJ,C,K,T,P,H".split(",")) {
    for (const vowel of "A,AE,YA,YAE,EO,E,YEO,YE,O,WA,WAE,OE,YO,U,WEO,WE,WI,YU,EU,YI,I".split(
      ",",
    )) {
      for (const final of finals) table.add(code++, `HANGUL_SYLLABLE_${initial}${vowel}${final}`);
    }
  }
}

/** scripts/unicode-names.ts describes the format. */
function makeUnicodeNames(): NameTable {
  const text = nodeModule("node:zlib")
    .brotliDecompressSync(readBytes(host.distribution, "unicode-names.br"))
    .toString("latin1");
  const table = new NameTable();
  let code = 0;
  for (const line of text.split("\n")) {
    if (line.startsWith("@")) code = parseInt(line.slice(1), 16);
    else {
      table.add(code, line.replace("#", code.toString(16).toUpperCase()));
      code++;
    }
  }
  addHangulSyllables(table);
  return table;
}

let shortNames: NameTable | undefined;
let unicodeNames: NameTable | undefined;

export function characterName(code: number): string {
  return (
    (shortNames ??= makeShortNames()).names.get(code) ??
    (unicodeNames ??= makeUnicodeNames()).names.get(code) ??
    `U${code.toString(16).toUpperCase()}`
  );
}

/** In any case. It also takes `U+41` and `U41`. */
export function nameToCode(name: string): number | undefined {
  const key = name.toUpperCase();
  const digits = /^U\+?([0-9A-F]+)$/.exec(key)?.[1];
  if (digits !== undefined) {
    const code = parseInt(digits, 16);
    return code < CHAR_CODE_LIMIT ? code : undefined;
  }
  return (
    (shortNames ??= makeShortNames()).codes.get(key) ??
    (unicodeNames ??= makeUnicodeNames()).codes.get(key)
  );
}
