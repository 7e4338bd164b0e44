import "./pretty-streams.ts";

export { integerText, shortestDigits } from "./numbers.ts";
export { printToText, writeObject } from "./write.ts";
