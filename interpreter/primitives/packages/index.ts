import "./registry.ts";
import "./visibility.ts";
import "./extensions.ts";

export { optionalPackage, toPackage } from "./designators.ts";
export { internSymbol } from "./lookup.ts";
