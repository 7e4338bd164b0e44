/** Importing a file defines its open coders. */
import "./arithmetic.ts";
import "./arrays.ts";
import "./bits.ts";
import "./characters.ts";
import "./division.ts";
import "./floats.ts";
import "./lists.ts";
import "./structures.ts";

export { openCoderFor } from "./coder.ts";
export { emitOnComplexes } from "./complexes.ts";
export { emitOnWords } from "./words.ts";
