import { lispCases } from "../../../support/lisp.ts";

const operatorsWhere = (condition) =>
  `(loop for name being the external-symbols of :cl when (and (fboundp name) ${condition}) collect name)`;

lispCases("help at hand", [
  [
    "(progn (documentation 'undefined 'function) (cleat-core::module-loaded-p \"docstrings\"))",
    "NIL",
  ],
  [`(length ${operatorsWhere("t")})`, "752"],
  [operatorsWhere("(< (length (documentation name 'function)) 12)"), "NIL"],
  [operatorsWhere("(not (nth-value 1 (cleat-core::operator-lambda-list name)))"), "NIL"],
  [
    `(loop for name being the external-symbols of :cl
           when (and (boundp name) (not (constantp name)) (not (documentation name 'variable))) collect name)`,
    "NIL",
  ],
  ["(documentation #'cadr t)", '"The CAR of the CDR of LIST. SETF changes it."'],
  [
    `(defgeneric pour (x &key rate)) (defmethod pour ((x t) &key rate ((:into cup))) (list rate cup))
     (remove-duplicates (cleat-core::call-keywords 'pour nil nil) :test #'equal)`,
    '("RATE" "INTO")',
  ],
]);
