import { lispCases, signals } from "../../support/lisp.ts";

lispCases(
  "command-line rules",
  [
    ['(run "-p" "a" "b" "-v")', '(("-p" "a" "b") :VERBOSE)'],
    ['(run "file" "--" "-v" "x")', '("file" ("-v" "x"))'],
    ['(run "-v" "-p" "a")', signals("error")],
    ["*seen*", "NIL"],
    [
      `(ext:process-command-args :args '("--norc" "-eval" "(setf *seen* 7)" "--" "--eval" "b"))
       (list *seen* ext:*unprocessed-ecl-command-args*)`,
      '(7 ("--eval" "b"))',
    ],
    [`(ext:process-command-args :args '("--link"))`, signals("error", /Unknown/)],
    [`(ext:process-command-args :args '("-x") :rules '())`, signals("error")],
  ],
  `(defvar *seen*)
   (defun run (&rest args)
     (setf *seen* '())
     (ext:process-command-args
      :args args
      :rules '(("-p" 2 (push (list 0 1 2) *seen*)) ("-v" 0 (push :verbose *seen*))
               ("--" 1 (push 1 *seen*) :stop) ("*DEFAULT*" 1 (push 1 *seen*))))
     (reverse *seen*))`,
);
