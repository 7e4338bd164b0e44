/** Runs of packed bits, a word at a step. A run may begin anywhere. Callers check the indexes. */
import { countHalfBits } from "../../objects/words.ts";

/** The 32 bits from `index` on. */
function wordAt(words: Int32Array, index: number): number {
  const at = index >>> 5;
  const shift = index & 31;
  const low = words[at] >>> shift;
  return shift === 0 || at + 1 === words.length ? low | 0 : low | (words[at + 1] << -shift);
}

/** A mask of the lowest bits, for a count above 0. */
function lowest(count: number): number {
  return count >= 32 ? -1 : -1 >>> -count;
}

/** Stores the low bits of `word`, as many as fit in the word of `index`, and says how many. */
function storeSome(words: Int32Array, index: number, most: number, word: number): number {
  const count = Math.min(most, 32 - (index & 31));
  const mask = lowest(count) << index;
  words[index >>> 5] = (words[index >>> 5] & ~mask) | ((word << index) & mask);
  return count;
}

export function fillBits(words: Int32Array, bit: number, start: number, end: number): void {
  if (start === end) return;
  const next = start + storeSome(words, start, end - start, -bit);
  if (next === end) return;
  words.fill(-bit, next >>> 5, end >>> 5);
  if ((end & 31) !== 0) storeSome(words, end - (end & 31), end & 31, -bit);
}

/**
 * A logical operation, as masks that invert its operands and its result. Between those it is XOR
 * or else AND.
 */
export interface BitOperation {
  readonly exclusive: boolean;
  readonly left: number;
  readonly right: number;
  readonly result: number;
}

export interface BitRun {
  readonly words: Int32Array;
  readonly start: number;
}

/** The run itself, unless storing into the target from its start on would overtake the reading. */
function apartFrom(target: BitRun, run: BitRun, count: number): BitRun {
  const { words, start } = run;
  if (words !== target.words || start >= target.start || start + count <= target.start) return run;
  return { words: words.slice(start >>> 5, Math.ceil((start + count) / 32)), start: start & 31 };
}

/** Leaves up to three words, and gives the index of those. V8 unrolls no loop itself. */
function combineInFours(
  { exclusive, left, right, result }: BitOperation,
  to: Int32Array,
  a: Int32Array,
  b: Int32Array,
  start: number,
  end: number,
): number {
  let at = start;
  for (; exclusive && at + 3 < end; at += 4) {
    to[at] = a[at] ^ b[at] ^ result;
    to[at + 1] = a[at + 1] ^ b[at + 1] ^ result;
    to[at + 2] = a[at + 2] ^ b[at + 2] ^ result;
    to[at + 3] = a[at + 3] ^ b[at + 3] ^ result;
  }
  for (; at + 3 < end; at += 4) {
    to[at] = ((a[at] ^ left) & (b[at] ^ right)) ^ result;
    to[at + 1] = ((a[at + 1] ^ left) & (b[at + 1] ^ right)) ^ result;
    to[at + 2] = ((a[at + 2] ^ left) & (b[at + 2] ^ right)) ^ result;
    to[at + 3] = ((a[at + 3] ^ left) & (b[at + 3] ^ right)) ^ result;
  }
  return at;
}

/** For runs that each begin a word. */
function combineWords(
  operation: BitOperation,
  target: BitRun,
  first: BitRun,
  second: BitRun,
  count: number,
): void {
  const { left, right, result } = operation;
  const to = target.words;
  const a = first.words;
  const b = second.words;
  let at = target.start >>> 5;
  const toA = (first.start >>> 5) - at;
  const toB = (second.start >>> 5) - at;
  const end = at + count;
  if (toA === 0 && toB === 0) at = combineInFours(operation, to, a, b, at, end);
  if (operation.exclusive) for (; at < end; at++) to[at] = a[at + toA] ^ b[at + toB] ^ result;
  else for (; at < end; at++) to[at] = ((a[at + toA] ^ left) & (b[at + toB] ^ right)) ^ result;
}

/** The runs may overlap. */
export function combineBits(
  operation: BitOperation,
  target: BitRun,
  firstRun: BitRun,
  secondRun: BitRun,
  count: number,
): void {
  const first = apartFrom(target, firstRun, count);
  const second = apartFrom(target, secondRun, count);
  let done = 0;
  if (((target.start | first.start | second.start) & 31) === 0) {
    combineWords(operation, target, first, second, count >>> 5);
    done = count - (count & 31);
  }
  while (done < count) {
    const a = wordAt(first.words, first.start + done) ^ operation.left;
    const b = wordAt(second.words, second.start + done) ^ operation.right;
    const word = (operation.exclusive ? a ^ b : a & b) ^ operation.result;
    done += storeSome(target.words, target.start + done, count - done, word);
  }
}

const AND: BitOperation = { exclusive: false, left: 0, right: 0, result: 0 };

export function copyBits(target: BitRun, source: BitRun, count: number): void {
  let done = 0;
  if ((target.start & 31) === 0 && target.words !== source.words) {
    const { words, start } = source;
    for (let at = target.start >>> 5; done + 32 <= count; done += 32) {
      target.words[at++] = wordAt(words, start + done);
    }
  }
  const rest = ({ words, start }: BitRun): BitRun => ({ words, start: start + done });
  combineBits(AND, rest(target), rest(source), rest(source), count - done);
}

export function countOnes({ words, start }: BitRun, count: number): number {
  let ones = 0;
  let done = 0;
  if ((start & 31) === 0) {
    for (let at = start >>> 5; at < (start + count) >>> 5; at++) ones += countHalfBits(words[at]);
    done = count - (count & 31);
  }
  for (; done < count; done += 32) {
    ones += countHalfBits(wordAt(words, start + done) & lowest(count - done));
  }
  return ones;
}

const firstOne = (word: number): number => 31 - Math.clz32(word & -word);

/** How far into the run the bit first occurs, or -1. */
export function findBit({ words, start }: BitRun, count: number, bit: number): number {
  if (count === 0) return -1;
  const other = bit - 1;
  const last = (start + count - 1) >>> 5;
  let at = start >>> 5;
  let matches = (words[at] ^ other) & (-1 << start);
  while (matches === 0 && at < last) matches = words[++at] ^ other;
  const distance = at * 32 + firstOne(matches) - start;
  return matches !== 0 && distance < count ? distance : -1;
}

export function findLastBit({ words, start }: BitRun, count: number, bit: number): number {
  for (let end = count; end > 0; end -= 32) {
    const from = Math.max(end - 32, 0);
    const matches = (wordAt(words, start + from) ^ (bit - 1)) & lowest(end - from);
    if (matches !== 0) return from + 31 - Math.clz32(matches);
  }
  return -1;
}

export function sameBits(first: BitRun, second: BitRun, count: number): boolean {
  let done = 0;
  if (first.start === 0 && second.start === 0) {
    const a = first.words;
    const b = second.words;
    for (let at = 0; at < count >>> 5; at++) if (a[at] !== b[at]) return false;
    done = count - (count & 31);
  }
  for (; done < count; done += 32) {
    const apart =
      wordAt(first.words, first.start + done) ^ wordAt(second.words, second.start + done);
    if ((apart & lowest(count - done)) !== 0) return false;
  }
  return true;
}

export function hashBits({ words, start }: BitRun, count: number): number {
  let hash = count | 0;
  for (let done = 0; done < count; done += 32) {
    hash = Math.imul(hash ^ (wordAt(words, start + done) & lowest(count - done)), 0x2c1b3c6d);
    hash ^= hash >>> 15;
  }
  return hash;
}
