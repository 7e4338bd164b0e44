/** Which representation an array of a given element type gets. */
import { type ElementKind, elementKinds } from "../objects/array.ts";
import { parseForm } from "../objects/template.ts";
import { isSubtype, YES } from "./inhabitation.ts";
import { Domain, EVERYTHING, integerLimits, type Type } from "./model.ts";
import { noFindings, parseValidSpecifier } from "./parsing.ts";

const kindTypes = new Map<ElementKind, Type>();

function typeOfKind(kind: ElementKind): Type {
  const type = kindTypes.get(kind) ?? parseValidSpecifier(parseForm(kind.type), noFindings(null));
  kindTypes.set(kind, type);
  return type;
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
