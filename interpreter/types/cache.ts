/** Each specifier is parsed once, until it is changed or a DEFTYPE is evaluated. */
import type { ElementKind } from "../objects/array.ts";
import { Cons } from "../objects/cons.ts";
import type { Value } from "../objects/value.ts";
import { type Answer, isSubtype } from "./inhabitation.ts";
import type { Type } from "./model.ts";
import { type Findings, noFindings, parseValidSpecifier } from "./parsing.ts";
import { type Predicate, predicateOf } from "./predicates.ts";
import { SpellingTable } from "./spellings.ts";

export interface ParsedType {
  readonly type: Type;
  readonly findings: Findings;
  readonly test: Predicate;
  elementKind: ElementKind | undefined;
  /** What is known about its being a subtype of others. */
  supertypes: WeakMap<ParsedType, Answer> | undefined;
}

/** Programs that build specifiers as they run must not fill the heap. */
const CAPACITY = 4096;
const parsed = new Map<Value, ParsedType>();
let bySpelling = new SpellingTable<ParsedType>();

/** One look-up by spelling in so many parses the list itself, which may be a constant. */
const SPELT_PER_PARSE = 128;
let spelt = 0;

/** Counts the changes to what specifiers mean. */
export const typeDefinitions = { generation: 0 };

export function forgetParsedTypes(): void {
  parsed.clear();
  bySpelling = new SpellingTable();
  typeDefinitions.generation++;
}

function isUnchanged({ cells }: Findings): boolean {
  for (const cell of cells) if (cell[0].car !== cell[1] || cell[0].cdr !== cell[2]) return false;
  return true;
}

export function parseType(specifier: Value, environment: Value = null): ParsedType {
  const known = environment === null ? parsed.get(specifier) : undefined;
  if (known !== undefined && isUnchanged(known.findings)) return known;
  if (bySpelling.size >= CAPACITY) bySpelling = new SpellingTable();
  const place =
    environment === null && specifier instanceof Cons ? bySpelling.placeOf(specifier) : undefined;
  if (place?.item !== undefined && ++spelt % SPELT_PER_PARSE !== 0) return place.item;
  const findings = noFindings(environment);
  const type = parseValidSpecifier(specifier, findings);
  const test = predicateOf(type);
  const result = { type, findings, test, elementKind: undefined, supertypes: undefined };
  if (environment === null) remember(specifier, result);
  if (place !== undefined) place.item ??= result;
  return result;
}

/** Once the cache has filled, most lists are made for one use, and keeping them costs the most. */
let overflowed = false;
const SHARE_KEPT = 1 / 32;

function remember(specifier: Value, type: ParsedType): void {
  if (overflowed && specifier instanceof Cons && Math.random() > SHARE_KEPT) return;
  if (parsed.size >= CAPACITY) {
    parsed.clear();
    overflowed = true;
  }
  parsed.set(specifier, type);
}

export function isParsedSubtype(subtype: ParsedType, supertype: ParsedType): Answer {
  if (subtype.findings.mentionsClass || supertype.findings.mentionsClass) {
    return isSubtype(subtype.type, supertype.type);
  }
  const known = (subtype.supertypes ??= new WeakMap());
  let answer = known.get(supertype);
  if (answer === undefined)
    known.set(supertype, (answer = isSubtype(subtype.type, supertype.type)));
  return answer;
}
