import { defineFunction } from "../../runtime/primitives.ts";
import { ClassTest } from "./class-tests.ts";
import "./constructors.ts";
import { forgetDispatch } from "./dispatch.ts";
import "./escapes.ts";
import { forgetSlotPlaces } from "./slot-tables.ts";

export { ClassTest };
export { classNameOf, classOf, isClass, isSubclass, layoutOf, loadedClass } from "./layouts.ts";

defineFunction("forget-class-tests", "", () => {
  ClassTest.forgetAll();
  return null;
});

defineFunction("forget-layout-caches", "", () => {
  ClassTest.forgetAll();
  forgetDispatch();
  forgetSlotPlaces();
  return null;
});
