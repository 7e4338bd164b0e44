import { defineFunction } from "../../runtime/primitives.ts";
import "./constructors.ts";
import { forgetDispatch } from "./dispatch.ts";
import "./escapes.ts";
import { forgetSlotPlaces } from "./slot-tables.ts";

export { classNameOf, classOf, isClass, isSubclass, layoutOf } from "./layouts.ts";

defineFunction("forget-dispatch", "", () => {
  forgetDispatch();
  return null;
});
defineFunction("forget-slot-places", "", () => {
  forgetSlotPlaces();
  return null;
});
