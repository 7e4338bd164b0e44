/** Forms that read and change strings, on both sides of the length from which they are octets. */
import { code, type Piece } from "./code.ts";
import type { Context, Maker } from "./context.ts";
import { INTEGER } from "./types.ts";

const LENGTHS = [4, 17, 95, 96, 97, 150, 200];
const CODES = "0 65 97 98 122 233 255 256 955 128512";

const characterOf = (c: Context) =>
  `(code-char ${c.random.oneIn(4) ? c.random.word(CODES) : c.random.word("65 97 98 233")})`;

function stringOf(c: Context, length: number): Piece {
  const filled = code`(letters-of ${c.leaf(INTEGER)} ${length} ${characterOf(c)})`;
  return c.random.pick([
    filled,
    code`(cl:coerce (format nil "~a" ${filled}) '(simple-array character 1))`,
  ]);
}

function operation(c: Context, names: string[], length: number): Piece {
  const { random } = c;
  const one = () => random.pick(names);
  const bounds = (suffix = "") => {
    const start = random.oneIn(3) ? 0 : random.below(length + 1);
    return `:start${suffix} ${start} :end${suffix} ${start + random.below(length - start + 1)}`;
  };
  const index = () => random.below(length);
  const read = () => `(${random.word("char schar aref elt")} ${one()} ${index()})`;
  const direction = () => random.pick(["", ":from-end t"]);
  const part = () => `(subseq ${one()} ${bounds().replace(/:\w+/g, "")})`;
  const changed = () => `(setf ${read()} ${characterOf(c)})`;
  const compared = () => random.pick([read, read, changed, () => characterOf(c)])();
  return random.pick([
    () => code`(char-code ${changed()})`,
    () => code`(char-code ${read()})`,
    () => code`(and (${random.word("char= char/= char< char>=")} ${compared()} ${compared()}) t)`,
    () => code`(codes (fill ${one()} ${characterOf(c)} ${bounds()}))`,
    () => code`(codes (replace ${one()} ${one()} ${bounds("1")} ${bounds("2")}))`,
    () =>
      code`(codes (replace ${one()} (cl:coerce ${part()} '${random.word("list simple-vector")})))`,
    () => code`(codes ${part()})`,
    () =>
      code`(${random.word("position count")} ${characterOf(c)} ${one()} ${bounds()} ${direction()})`,
    () => code`(${random.word("equal string< mismatch")} ${one()} (copy-seq ${one()}))`,
    () => code`(= (sxhash ${names[0]}) (sxhash (format nil "~a" ${names[0]})))`,
    () =>
      code`(search (subseq ${one()} ${length - random.below(5)}) ${one()} ${bounds("2")} ${direction()})`,
    () => code`(codes (reverse ${one()}))`,
    () => code`(codes (concatenate 'string ${part()} (list ${characterOf(c)}) ${one()}))`,
    () => code`(codes (with-output-to-string (out) (write-string ${one()} out ${bounds()})))`,
  ])();
}

export const bindStrings: Maker = (c, type) => {
  if (!c.random.oneIn(2)) return undefined;
  const length = c.random.pick(LENGTHS);
  const names = c.random.several(2, 3, () => c.name("string"));
  const steps = c.random.several(2, 6, () => code`(note ${operation(c, names, length)})`);
  const declaration = c.random.oneIn(2) ? `(declare (type simple-string ${names[0]}))` : "";
  return code`(let (${names.map((name) => code`(${name} ${stringOf(c, length)})`)}) ${declaration} ${steps} (note (mapcar #'codes (list ${names}))) ${c.form(type)})`;
};
