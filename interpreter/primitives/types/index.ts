export { defineBuiltInType } from "../../types/classes.ts";
export { coerce } from "./coerce.ts";
export { expandType } from "../../types/parsing.ts";
export { subtypep, typep, typeTest, upgradedElementKind } from "./queries.ts";
export { typeOf } from "./type-of.ts";
