/** Changing runs of a long string without widening its octets. Callers check the indexes. */
import { type AnyArray, rowMajorGet } from "../../objects/array.ts";
import { Character } from "../../objects/character.ts";
import { fitsOctets, LispString, LONG_STRING } from "../../objects/string.ts";

/** Below this, a loop is faster than a call into Node. */
const SHORT_RUN = 48;

export function octetsToChange(array: AnyArray): Buffer | undefined {
  const isLong = array instanceof LispString && array.length >= LONG_STRING;
  return isLong ? array.writableOctets() : undefined;
}

/** Copies elements up to the first that no octet can hold, and says how many those were. */
export function copyIntoOctets(
  octets: Buffer,
  to: number,
  source: AnyArray,
  from: number,
  count: number,
): number {
  if (!(source instanceof LispString)) {
    for (let at = 0; at < count; at++) {
      const element = rowMajorGet(source, from + at);
      if (!(element instanceof Character) || element.code > 255) return at;
      octets[to + at] = element.code;
    }
    return count;
  }
  const others = source.octets;
  if (others === octets) octets.copyWithin(to, from, from + count);
  else if (count < SHORT_RUN || source.characters !== undefined)
    return copyCodes(octets, to, source, from, count);
  else if (others !== undefined) octets.set(viewOf(others, from, count), to);
  else {
    const text = source.slice(from, from + count);
    return fitsOctets(text) ? octets.write(text, to, "latin1") : 0;
  }
  return count;
}

/** `subarray` would make a `Buffer`, which takes several times as long. */
function viewOf(octets: Buffer, start: number, count: number): Uint8Array {
  if (count === octets.length) return octets;
  return new Uint8Array(octets.buffer, octets.byteOffset + start, count);
}

function copyCodes(
  octets: Buffer,
  to: number,
  source: LispString,
  from: number,
  count: number,
): number {
  for (let at = 0; at < count; at++) {
    const code = source.codeAt(from + at);
    if (code > 255) return at;
    octets[to + at] = code;
  }
  return count;
}

export function fillOctets(octets: Buffer, code: number, start: number, end: number): void {
  if (end - start >= SHORT_RUN) Uint8Array.prototype.fill.call(octets, code, start, end);
  else for (let index = start; index < end; index++) octets[index] = code;
}
