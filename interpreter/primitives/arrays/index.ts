/** Chapter 15 of the standard. */
import "./access.ts";
import "./bits.ts";
import "./creation.ts";
import "./fill-pointers.ts";
import "./properties.ts";

export { createArray } from "./creation.ts";
export { vectorPushExtend } from "./fill-pointers.ts";
export { checkRoom } from "../../runtime/room.ts";
export {
  checkElement,
  copyElements,
  fillElements,
  makeVector,
  sliceVector,
  vectorElements,
  vectorOfElements,
} from "./storage.ts";
