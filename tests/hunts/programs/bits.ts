/** Forms that work on bit vectors, whose runs begin and end anywhere in a word. */
import { code, type Piece } from "./code.ts";
import type { Context, Maker, Variable } from "./context.ts";
import { BIT, INTEGER } from "./types.ts";

const LENGTHS = [1, 5, 31, 32, 33, 63, 64, 65, 100, 130];
const LOGIC = "and ior xor eqv nand nor andc1 andc2 orc1 orc2";

function vectorOf(c: Context, length: number): Piece {
  const offset = c.random.oneIn(3) ? 1 + c.random.below(40) : 0;
  const pattern = code`(+ (expt 7 ${60 + c.random.below(40)}) ${c.leaf(INTEGER)})`;
  return code`(bits-of ${c.random.oneIn(4) ? c.form(INTEGER) : pattern} ${length} ${offset})`;
}

function operation(c: Context, names: string[], length: number): Piece {
  const { random } = c;
  const one = () => random.pick(names);
  const bounds = (suffix = "") => {
    const start = random.below(length + 1);
    return `:start${suffix} ${start} :end${suffix} ${start + random.below(length - start + 1)}`;
  };
  const bit = () => c.leaf(BIT);
  const direction = () => random.pick(["", ":from-end t"]);
  return random.pick([
    () => code`(bit-${random.word(LOGIC)} ${one()} ${one()} ${random.pick(["", "t", one()])})`,
    () => code`(bit-not ${one()} ${random.pick(["", "t", one()])})`,
    () => code`(fill ${one()} ${bit()} ${bounds()})`,
    () => code`(replace ${one()} ${one()} ${bounds("1")} ${bounds("2")})`,
    () => code`(subseq ${one()} ${bounds().replace(/:\w+/g, "")})`,
    () =>
      code`(${random.word("position count find")} ${bit()} ${one()} ${bounds()} ${direction()})`,
    () => code`(${random.word("equal equalp mismatch")} ${one()} (copy-seq ${one()}))`,
    () => code`(search (subseq ${one()} ${Math.max(0, length - 4)}) ${one()} ${direction()})`,
    () => code`(${random.word("reverse copy-seq")} ${one()})`,
    () => code`(concatenate 'bit-vector ${one()} ${one()})`,
  ])();
}

export const bindBitVectors: Maker = (c, type) => {
  if (!c.random.oneIn(2)) return undefined;
  const length = c.random.pick(LENGTHS);
  const names = c.random.several(2, 3, () => c.name("bits"));
  const places: Variable[] = names.map((name) => ({
    name: `(${c.random.word("bit aref elt")} ${name} ${c.random.below(length)})`,
    type: BIT,
  }));
  const inner = c.bind(...places);
  const steps = c.random.several(1, 3, () => code`(note ${operation(inner, names, length)})`);
  const declaration = c.random.oneIn(2) ? `(declare (type bit-vector ${names[0]}))` : "";
  return code`(let (${names.map((name) => code`(${name} ${vectorOf(c, length)})`)}) ${declaration} ${steps} (multiple-value-prog1 ${inner.form(type)} (note (list ${names}))))`;
};
