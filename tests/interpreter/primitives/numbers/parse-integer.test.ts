import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("PARSE-INTEGER", [
  ['(parse-integer "  -123  ")', "-123, 8"],
  ['(parse-integer "+ff" :radix 16)', "255, 3"],
  ['(parse-integer "-0")', "0, 2"],
  ['(parse-integer "12345" :start 1 :end 3)', "23, 3"],
  ['(parse-integer "9007199254740993")', "9007199254740993, 16"],
  ['(parse-integer "123456789012345678901234567890123")', "123456789012345678901234567890123, 33"],
  ['(parse-integer " 12 apples" :junk-allowed t)', "12, 3"],
  ['(parse-integer "-" :junk-allowed t)', "NIL, 1"],
  [
    "(parse-integer (make-array 4 :element-type 'character :initial-element #\\7 :fill-pointer 2))",
    "77, 2",
  ],
  ['(parse-integer "12 3")', signals("parse-error")],
  ['(parse-integer "")', signals("parse-error")],
  ['(parse-integer "1" :radix 37)', signals("type-error")],
  ['(parse-integer "1" :end 2)', signals("type-error")],
  ["(parse-integer 12)", signals("type-error")],
]);
