/**
 * A table keyed by how a specifier is spelt, for programs that build the same one again and again.
 * It takes only lists whose meaning cannot depend on the identity of a cons or another object.
 */
import { Cons } from "../objects/cons.ts";
import { lispSymbol } from "../objects/package.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";

const HEADS = new Set<Value>(
  `* and or not integer mod signed-byte unsigned-byte complex cons array simple-array vector
   simple-vector string simple-string bit-vector simple-bit-vector`
    .split(/\s+/)
    .map(lispSymbol),
);

const MOST_TOKENS = 24;
const [OPEN, CLOSE] = ["(", ")"];

/** Where a row of tokens leads. */
export class Spelling<Item> {
  item: Item | undefined = undefined;
  next: Map<Value | string, Spelling<Item>> | undefined = undefined;
}

export class SpellingTable<Item> {
  /** How many places it has. */
  size = 0;
  private readonly root = new Spelling<Item>();
  private tokensLeft = 0;

  /** `undefined` for a specifier that the table does not take. */
  placeOf(specifier: Cons): Spelling<Item> | undefined {
    this.tokensLeft = MOST_TOKENS;
    return this.followList(this.root, specifier);
  }

  private follow(from: Spelling<Item>, token: Value | string): Spelling<Item> {
    let to = (from.next ??= new Map()).get(token);
    if (to === undefined) {
      from.next.set(token, (to = new Spelling<Item>()));
      this.size++;
    }
    return to;
  }

  private followList(from: Spelling<Item>, list: Cons): Spelling<Item> | undefined {
    if (typeof list.car !== "number" && !HEADS.has(list.car)) return undefined;
    let place: Spelling<Item> | undefined = from;
    let rest: Value = list;
    for (; rest instanceof Cons; rest = rest.cdr) {
      const part = rest.car;
      if (--this.tokensLeft < 0) return undefined;
      if (part instanceof Cons) place = this.followList(this.follow(place, OPEN), part);
      else if (typeof part === "number" || part === null || part instanceof LispSymbol)
        place = this.follow(place, part);
      else return undefined;
      if (place === undefined) return undefined;
    }
    if (rest !== null) return undefined;
    return from === this.root ? place : this.follow(place, CLOSE);
  }
}
