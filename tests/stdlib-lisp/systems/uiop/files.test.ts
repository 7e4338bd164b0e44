import { lispCases } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";

lispCases(
  "files and streams",
  [
    [
      `(put "d/a.txt" "one~%two~%")
     (put "d/e/b.lisp" "(1 2) (3 4)")
     (uiop:read-file-lines "d/a.txt")`,
      `("one" "two")`,
    ],
    [`(equal uiop:*temporary-directory* (uiop:temporary-directory))`, `T`],
    [
      `(with-output-to-string (*standard-output*)
         (let ((*standard-output* uiop:*stdout*)) (finish-output) (write-string "")))`,
      `""`,
    ],
    [`(length (uiop:read-file-string "d/a.txt"))`, `8`],
    [
      `(list (uiop:read-file-line "d/a.txt" :at 1)
       (uiop:read-file-form "d/e/b.lisp" :at '(1 0)) (uiop:read-file-forms "d/e/b.lisp"))`,
      `("two" 3 ((1 2) (3 4)))`,
    ],
    [
      `(mapcar #'enough-namestring (append (uiop:directory-files "d/")
       (uiop:subdirectories "d/")))`,
      `("d/a.txt" "d/e/")`,
    ],
    [`(mapcar #'file-namestring (uiop:directory-files "d/e/" "*.lisp"))`, `("b.lisp")`],
    [
      `(mapcar #'enough-namestring
               (list (uiop:file-exists-p "d/./e/../a.txt") (uiop:directory-exists-p "d/./e")))`,
      `("d/a.txt" "d/e/")`,
    ],
    [
      `(mapcar #'not (list (uiop:file-exists-p "d/a.txt") (uiop:file-exists-p "d/z")
       (uiop:directory-exists-p "d/e") (uiop:directory-exists-p "d/a.txt")))`,
      `(NIL T NIL T)`,
    ],
    [
      `(uiop:while-collecting (collect) (uiop:collect-sub*directories
       (merge-pathnames "d/") t t (lambda (d) (collect (enough-namestring d)))))`,
      `("d/" "d/e/")`,
    ],
    [`(uiop:copy-file "d/a.txt" "d/copy") (uiop:read-file-lines "d/copy")`, `("one" "two")`],
    [
      `(uiop:with-current-directory ((merge-pathnames "d/e/")) (list (last
       (pathname-directory (uiop:getcwd))) (uiop:run-program "ls" :output :lines)))`,
      `(("e") ("b.lisp"))`,
    ],
    [
      `(let (name) (list (uiop:with-temporary-file (:stream out :pathname file)
       (setf name file) (princ 12 out) :close-stream (uiop:read-file-string file))
       (probe-file name)))`,
      `("12" NIL)`,
    ],
    [
      `(ignore-errors (uiop:with-staging-pathname (file (merge-pathnames "d/a.txt"))
       (put file "half") (error "Stop.")))
     (list (uiop:read-file-line "d/a.txt") (length (uiop:directory-files "d/")))`,
      `("one" 2)`,
    ],
    [
      `(uiop:with-staging-pathname (file (merge-pathnames "d/copy")) (put file "new"))
     (uiop:read-file-string "d/copy")`,
      `"new"`,
    ],
    [
      `(handler-case (uiop:delete-directory-tree (merge-pathnames "d/")) (error () :refused))`,
      `:REFUSED`,
    ],
    [`(uiop:delete-directory-tree (merge-pathnames "d/") :validate t) (probe-file "d/")`, `NIL`],
    [
      `(uiop:with-output (out nil) (uiop:with-input (in "text")
       (uiop:copy-stream-to-stream in out)))`,
      `"text"`,
    ],
    [`(handler-case (uiop:safe-read-from-string "#.1") (reader-error () :refused))`, `:REFUSED`],
  ],
  `(setf *default-pathname-defaults* (pathname "${scratchFolder()}/"))
   (defun put (file control)
     (with-open-file (out (ensure-directories-exist file) :direction :output :if-exists :supersede)
       (format out control)))`,
);
