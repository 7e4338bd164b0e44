import "./functions.ts";

export { characterName, nameToCode } from "./names.ts";
export {
  digitWeight,
  downcaseCode,
  isAlphaCode,
  isAlphanumericCode,
  isGraphicCode,
  isLowerCode,
  isStandardCode,
  isUpperCode,
  upcaseCode,
} from "./properties.ts";
