import { lispCases, signals } from "../../support/lisp.ts";
import { scratchFolder } from "../../support/scratch-files.ts";
import { writeFiles } from "../../support/systems.ts";

const folder = scratchFolder();
let count = 0;

/** A form that loads the text from a file under that setting, and gives `(list text)`. */
function loading(setting: string, text: string) {
  const name = `${count++}.lisp`;
  writeFiles(folder, { [name]: `(defparameter cl-user::*read* (list ${text}))` });
  return `(let ((ext:*borrow-branches* ${setting})) (load "${folder}/${name}") cl-user::*read*)`;
}

lispCases(
  "a library's file borrows a branch only where it has none for Cleat",
  [
    [`#+sbcl 1 #+ecl 2 #+ccl 3`, "(2)"],
    [`#+sbcl 1 #+ccl 3`, "(1)"],
    [`#+abcl 1 #+ccl 3`, "NIL"],
    [`#+ecl 2`, "NIL"],
    [`#+(or clasp sbcl) 1 #+sb-package-locks 2`, "NIL"],
    [`'(#+sbcl (:shadow #:defconstant) #+lispworks (:add-use-defaults t))`, "(NIL)"],
    [`#+sbcl 1`, "NIL"],
    [`#+(or sbcl ecl ccl) 1`, "(1)"],
    [`#+sbcl 1 #+ecl 2 #-(or sbcl ecl) 3`, "(3)"],
    [`#+sbcl 1 #+ecl 2 #+cleat 3`, "(3)"],
    [`#+sbcl 1 #+ecl 2 #-(or sbcl ecl) (error "Not supported.")`, "(2)"],
    [`#-(or sbcl ecl) (error "Not supported.") 0 #+ecl 2`, "(0 2)"],
    [`#+sbcl 1 #+ecl (si::no-such-function)`, "(1)"],
    [`#+sbcl (sb-vm::anything) #+ecl (ffi:c-inline () () :int "1")`, "NIL"],
    [`#+sbcl (no-such-package:f) #+ccl 3`, "NIL"],
    [`#+sbcl 1 #+ecl (error "Not supported on ECL.")`, "(1)"],
    [
      `"#+ecl é" #\\( #| #+ccl ( |# #+sbcl 1 ; #+ecl\n #+ecl '(#+ecl 2 #-ecl 3)`,
      `("#+ecl é" #\\( (2))`,
    ],
    [`#+ecl (defun for-ecl () (si::no-such-function)) 0 #+ccl 3 #+ecl (for-ecl)`, "(0)"],
    [`#+sbcl (sb-int:fixnump 1) #-sbcl nil`, "(T)"],
    [
      `#+sbcl (sb-int:with-float-traps-masked (:invalid) (ext:float-nan-p (/ 0.0 0.0)))
      #-sbcl (progn (ext:float-nan-p (/ 0.0 0.0)))`,
      "(T)",
    ],
    [`#+sbcl (sb-int:fixnump 1) #-sbcl (list 1)`, "((1))"],
    [`#+sbcl (sb-int:fixnump (defined-elsewhere)) #-sbcl nil`, "(NIL)"],
    [`#+sbcl (sb-int:fixnump 1) #-sbcl nil 0 #+sbcl (sb-vm::anything)`, "(NIL 0)"],
    [`#+sbcl 1 #+ecl '(not-implemented)`, "(1)"],
    [`#+sbcl "sb-grovel:some-class" #+ccl 3`, "NIL"],
    [`#+sbcl 1 #+ecl (find :ecl *features*)`, "(NIL)"],
    [`#-(or abcl ccl) (error "Not supported.")`, signals("simple-error")],
  ].map(([text, expected]) => [loading(":all", text), expected]),
);

lispCases("a script borrows only code that uses the other Lisp's packages", [
  [loading("t", `#+sbcl 1 #+ecl 2`), "NIL"],
  [loading("t", `#+sbcl (sb-int:fixnump 1) #+ccl (ccl:fixnump 1)`), "(T)"],
  [loading("t", `#+sbcl (sb-int:fixnump 1)`), "NIL"],
  [loading("nil", `#+sbcl (sb-int:fixnump 1) #+ccl (ccl:fixnump 1)`), "NIL"],
  [`(values (read-from-string "(#+sbcl (sb-ext:gc) #+ecl (ext:gc))"))`, "NIL"],
]);
