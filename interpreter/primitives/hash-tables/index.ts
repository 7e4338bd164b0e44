/** Chapter 18 of the standard. */
import "./functions.ts";

export { HashTable } from "./table.ts";
