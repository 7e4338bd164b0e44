import "./standard-syntax.ts";
import "./readtable-functions.ts";

export { readFromText, readSourceForm, type SourceForm } from "./read-functions.ts";
export { currentReadtable, READTABLE, Readtable, WHITESPACE } from "./readtable.ts";
