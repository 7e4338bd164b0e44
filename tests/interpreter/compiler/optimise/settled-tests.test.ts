import { lispCases } from "../../../support/lisp.ts";

lispCases("a float literal that a settled test leaves in the place of any number", [
  ["(funcall (identity (lambda (x) (/ (let ((flag nil)) (if flag x 0.0)) 2d0))) 1)", "0.0d0"],
]);
