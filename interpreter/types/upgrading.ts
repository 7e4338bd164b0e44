/** Which representation an array of a given element type gets. */
import { type ElementKind, elementKinds } from "../objects/array.ts";
import { normalizeInteger } from "../objects/number.ts";
import { isSubtype, YES } from "./inhabitation.ts";
import {
  type Bound,
  Domain,
  domainType,
  EVERYTHING,
  integerLimits,
  NOTHING,
  type Type,
} from "./model.ts";

function typeOfKind(kind: ElementKind): Type {
  if (kind === elementKinds.nil) return NOTHING;
  if (kind === elementKinds.single) return domainType(Domain.single);
  if (kind === elementKinds.double) return domainType(Domain.double);
  if (kind === elementKinds.character) return domainType(Domain.character);
  if (kind.range === undefined) return EVERYTHING;
  const [low, high] = kind.range.map((limit): Bound => ({
    value: normalizeInteger(BigInt(limit)),
    exclusive: false,
  }));
  return { kind: "range", domains: Domain.integer, low, high };
}

export function upgradeElementType(type: Type): ElementKind {
  if (type === EVERYTHING) return elementKinds.t;
  const kinds: ElementKind[] = Object.values(elementKinds);
  // The usual element types are settled without a search.
  if (type.kind === "domain") {
    if (type.domains === Domain.character) return elementKinds.character;
    if (type.domains === Domain.single) return elementKinds.single;
    if (type.domains === Domain.double) return elementKinds.double;
  } else if (type.kind === "range" && type.domains === Domain.integer) {
    const [low, high] = integerLimits(type);
    if (low > high) return elementKinds.nil;
    const holds = ({ range }: ElementKind): boolean =>
      range !== undefined && range[0] <= low && high <= range[1];
    return kinds.find(holds) ?? elementKinds.t;
  }
  return kinds.find((kind) => isSubtype(type, typeOfKind(kind)) === YES) ?? elementKinds.t;
}
