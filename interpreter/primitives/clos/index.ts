import "./escapes.ts";

export { classNameOf, classOf, isClass, isSubclass, layoutOf } from "./layouts.ts";
