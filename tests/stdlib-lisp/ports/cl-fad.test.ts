import { lispCases, signals } from "../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../support/scratch-files.ts";

lispCases(
  "cl-fad",
  [
    [`(fad:pathname-as-file (fad:pathname-as-directory "/a/b.c"))`, `#P"/a/b.c"`],
    [`(fad:merge-pathnames-as-file "a/" "/b/ignored" "c/d.e")`, `#P"/b/c/d.e"`],
    [`(path:catdir "a/" "b/")`, `#P"a/b/"`],
    [`(mapcar #'enough-namestring (fad:list-directory "top"))`, `("top/a.txt" "top/inner/")`],
    [`(walked)`, `("top/a.txt" "top/inner/b.txt")`],
    [`(walked :directories t)`, `("top/a.txt" "top/inner/b.txt" "top/inner/" "top/")`],
    [
      `(walked :directories :breadth-first :test #'fad:directory-pathname-p)`,
      `("top/" "top/inner/")`,
    ],
    [`(fad:copy-file "top/a.txt" "top/inner/b.txt")`, signals("file-error")],
    [
      `(fad:copy-file "top/a.txt" "top/inner/b.txt" :overwrite t) (lines "top/inner/b.txt")`,
      `("a")`,
    ],
    [
      `(lines (fad:with-output-to-temporary-file (out :template "top/%.txt") (princ 1 out)))`,
      `("1")`,
    ],
    [`(probe-file (fad:with-open-temporary-file (out) (truename out)))`, "NIL"],
    [`(fad:open-temporary :template "fixed")`, signals("fad:invalid-temporary-pathname-template")],
    [`(fad:delete-directory-and-files "top") (fad:directory-exists-p "top")`, "NIL"],
  ],
  `${fileSetup(scratchFolder())}
   (require :cl-fad)
   (put (ensure-directories-exist "top/inner/b.txt") "b")
   (put "top/a.txt" "a")
   (defun walked (&rest options)
     (uiop:while-collecting (collect)
       (apply #'fad:walk-directory "top" (lambda (file) (collect (enough-namestring file))) options)))`,
);
