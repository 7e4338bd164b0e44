/** EQ, EQL, EQUAL and EQUALP, their hash functions, and the :TEST and :KEY arguments. */
export { equal, equalp, identical, type ComparedByParts } from "./equal.ts";
export { equalHash } from "./hashing.ts";
