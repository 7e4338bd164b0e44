/** Random states. The generator is the Mersenne Twister MT19937 of Matsumoto and Nishimura. */
import { elementKinds } from "../../objects/array.ts";
import { BuiltInObject } from "../../objects/built-in.ts";
import { arrayToList } from "../../objects/cons.ts";
import { DoubleFloat, normalizeInteger, SingleFloat } from "../../objects/number.ts";
import { T } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { unsignedWord } from "../../objects/words.ts";
import { checkRange, listToArray } from "../../runtime/checks.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { defineVariable, symbolValue } from "../../runtime/variables.ts";
import { bigLength, smallPowerOfTwo, toBig, wholeLength } from "./integers.ts";

const SIZE = 624;
const MIDDLE = 397;
const WORD = 2 ** 32;
const DEFAULT_SEED = 5489;
/** The position of a state whose words are still to be filled from the default seed. */
const UNSEEDED = SIZE + 1;

export class RandomState extends BuiltInObject {
  readonly words: Int32Array;
  position: number;

  constructor(words: Int32Array, position: number) {
    super();
    this.words = words;
    this.position = position;
  }

  get className(): string {
    return "RANDOM-STATE";
  }

  seedIfNew(): void {
    if (this.position !== UNSEEDED) return;
    const { words } = this;
    words[0] = DEFAULT_SEED;
    for (let index = 1; index < SIZE; index++) {
      words[index] = Math.imul(1812433253, words[index - 1] ^ (words[index - 1] >>> 30)) + index;
    }
    this.position = SIZE;
  }

  private twist(): void {
    this.seedIfNew();
    const { words } = this;
    for (let index = 0; index < SIZE; index++) {
      const next = words[index === SIZE - 1 ? 0 : index + 1];
      const far = words[index < SIZE - MIDDLE ? index + MIDDLE : index + MIDDLE - SIZE];
      const mixed = (words[index] & 0x80000000) | (next & 0x7fffffff);
      words[index] = far ^ (mixed >>> 1) ^ (-(mixed & 1) & 0x9908b0df);
    }
    this.position = 0;
  }

  /** 32 random bits, as a signed word. */
  next(): number {
    if (this.position >= SIZE) this.twist();
    let bits = this.words[this.position++];
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return bits ^ (bits >>> 18);
  }
}

const RANDOM_STATE = defineVariable(
  "*random-state*",
  new RandomState(new Int32Array(SIZE), UNSEEDED),
);

function checkState(state: Optional): RandomState {
  const value = state === undefined ? symbolValue(RANDOM_STATE) : state;
  return value instanceof RandomState ? value : typeError(value, "random-state");
}

// An integer is drawn with just enough bits, again and again until it is below the limit.

function randomFixnum(limit: number, state: RandomState): number {
  const length = wholeLength(limit - 1);
  if (length === 0) return 0;
  const highLimit = smallPowerOfTwo(Math.max(0, length - 32));
  for (;;) {
    const candidate =
      length <= 32
        ? (state.next() & (-1 >>> (32 - length))) >>> 0
        : (state.next() & (highLimit - 1)) * WORD + (state.next() >>> 0);
    if (candidate < limit) return candidate;
  }
}

/** At least `length` bits, drawn 64 at a time from the low end. Halving keeps the joining cheap. */
function randomBits(length: number, state: RandomState): bigint {
  if (length <= 64) return toBig(unsignedWord(length > 32 ? state.next() : 0, state.next()));
  const lower = Math.ceil(length / 128) * 64;
  return randomBits(lower, state) | (randomBits(length - lower, state) << toBig(lower));
}

function randomBignum(limit: bigint, state: RandomState): Value {
  const length = bigLength(limit - 1n);
  for (;;) {
    const candidate = BigInt.asUintN(length, randomBits(length, state));
    if (candidate < limit) return normalizeInteger(candidate);
  }
}

// Below a denormal limit, the product can round up to the limit itself.

function randomSingle(limit: number, state: RandomState): SingleFloat {
  for (;;) {
    const candidate = Math.fround((((state.next() >>> 8) & 0x7fffff) / 2 ** 23) * limit);
    if (candidate < limit) return new SingleFloat(candidate);
  }
}

function randomDouble(limit: number, state: RandomState): DoubleFloat {
  for (;;) {
    const high = (state.next() >>> 11) & 0xfffff;
    const candidate = ((high * WORD + (state.next() >>> 0)) / 2 ** 52) * limit;
    if (candidate < limit) return new DoubleFloat(candidate);
  }
}

function random(limit: Value, stateArgument: Optional): Value {
  const state = checkState(stateArgument);
  if (typeof limit === "number" && limit > 0) return randomFixnum(limit, state);
  if (typeof limit === "bigint" && limit > 0n) return randomBignum(limit, state);
  if (limit instanceof DoubleFloat && limit.value > 0 && limit.value < Infinity) {
    return randomDouble(limit.value, state);
  }
  if (limit instanceof SingleFloat && limit.value > 0 && limit.value < Infinity) {
    return randomSingle(limit.value, state);
  }
  return typeError(limit, "(or (integer 1) (float (0)))");
}

function makeRandomState(state: Optional): RandomState {
  if (state === T) return new RandomState(crypto.getRandomValues(new Int32Array(SIZE)), SIZE);
  if (state !== undefined && state !== null && !(state instanceof RandomState)) {
    return typeError(state, "(or random-state boolean)");
  }
  const { words, position } = checkState(state ?? undefined);
  const copy = elementKinds.s32.allocate(SIZE) as Int32Array;
  copy.set(words);
  return new RandomState(copy, position);
}

/** The position, and then the words. */
function stateToWords(value: Value): Value {
  const state = checkState(value);
  state.seedIfNew();
  return arrayToList([state.position, ...new Uint32Array(state.words)]);
}

function stateFromWords(list: Value): RandomState {
  const [position, ...words] = listToArray(list);
  if (words.length !== SIZE) simpleError("A random state is a position and ~d words.", SIZE);
  const checked = Int32Array.from(words, (word) => checkRange(word, 0, WORD - 1));
  return new RandomState(checked, checkRange(position, 0, SIZE));
}

defineFunction("random", "limit &optional random-state", random, { returns: "real" });
defineFunction("make-random-state", "&optional state", makeRandomState);
definePredicate("random-state-p", "object", (value: Value) => value instanceof RandomState);
defineFunction("random-state-words", "state", stateToWords);
defineFunction("random-state-from-words", "words", stateFromWords);
