/**
 * What CONVERT-TO-CSTRING makes. Programs written on SBCL treat a cstring as a Lisp string, so it
 * is one. Its first use in a call gives it a copy in C's memory, which lasts until it is freed.
 */
import {
  defineFunction,
  isString,
  LispString,
  makeString,
  stringText,
  UTF_8,
  type Value,
} from "../interpreter/api.ts";
import { freeBlock } from "./allocation.ts";
import type { Block } from "./pointers.ts";
import { copyToBlock, readCString } from "./strings.ts";

/** The mark is a property, as a weak table would cost more than the call. */
interface CString extends LispString {
  kept?: Kept | undefined;
}

interface Kept {
  /** The newest is last. Lisp may change the string while C still holds an older copy. */
  readonly copies: Block[];
  /** What the newest copy was made from. */
  text: string | undefined;
}

function keptOf(value: Value): Kept | undefined {
  if (!(value instanceof LispString)) return undefined;
  const string: CString = value;
  return string.kept;
}

/** The address of a live cstring's copy. */
export function keptAddress(value: Value): number | undefined {
  const kept = keptOf(value);
  if (kept === undefined) return undefined;
  const text = String(value);
  if (text !== kept.text) {
    const copy = copyToBlock(text, UTF_8);
    copy.shared = true;
    kept.copies.push(copy);
    kept.text = text;
  }
  return kept.copies[kept.copies.length - 1].start;
}

// Whatever else a `:cstring` parameter takes stays as it is.
defineFunction("make-cstring", "object", (value: Value) => {
  if (!isString(value)) return value;
  const string: CString = makeString(stringText(value));
  string.kept = { copies: [], text: undefined };
  return string;
});

defineFunction("release-cstring", "cstring", (value: Value) => {
  if (!(value instanceof LispString)) return null;
  const string: CString = value;
  if (string.kept === undefined) return null;
  string.kept.copies.forEach(freeBlock);
  string.kept = undefined;
  return null;
});

// C may have written into the copy.
defineFunction("cstring-contents", "cstring", (value: Value) => {
  const address = keptOf(value)?.text === undefined ? undefined : keptAddress(value);
  return address === undefined ? value : readCString(address);
});
