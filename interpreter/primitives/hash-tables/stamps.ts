/**
 * A stamp is a hash that an object carries in a property added for it. The property gives the
 * object another hidden class, and V8 is fast only where code meets four of those at most. So only
 * kinds of object that have one to begin with are stamped.
 */
import { Cons } from "../../objects/cons.ts";
import { Structure } from "../../objects/instance.ts";
import type { Value } from "../../objects/value.ts";
import { fixnumHash } from "../equality/hashing.ts";

interface Stamped {
  stamp?: number;
}

const STAMP_MASK = 0x3fffffff;
let count = 0;

function takesStamp(key: Value): key is Value & Stamped {
  return key instanceof Cons || key instanceof Structure;
}

export function stampOf(key: Value): number | undefined {
  return takesStamp(key) ? key.stamp : undefined;
}

/** The object's stamp, or `undefined` if it cannot have one. Neighbours get neighbouring ones. */
export function giveStamp(key: Value): number | undefined {
  if (!takesStamp(key) || (key instanceof Structure && key.layout.inFamily)) return undefined;
  return (key.stamp ??= fixnumHash((count = (count + 1) & STAMP_MASK)) & STAMP_MASK);
}
