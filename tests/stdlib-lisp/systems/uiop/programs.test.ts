import { lispCases } from "../../../support/lisp.ts";

lispCases("programs", [
  [`(uiop:run-program '("printf" "%s" "$HOME; x") :output :string)`, `"$HOME; x", NIL, 0`],
  [
    `(uiop:run-program "echo a; echo b >&2; exit 3" :output :lines :error-output :line :ignore-error-status t)`,
    `("a"), "b", 3`,
  ],
  [`(uiop:run-program "echo a" :output '(:string :stripped t))`, `"a", NIL, 0`],
  [`(uiop:run-program "echo '(1 2)'" :output :form)`, `(1 2), NIL, 0`],
  [`(uiop:run-program "echo 12" :output #'read)`, `12, NIL, 0`],
  [
    `(uiop:run-program "echo a; echo b >&2" :output :lines :error-output :output)`,
    `("a" "b"), NIL, 0`,
  ],
  [`(uiop:run-program '("tr" "a-z" "A-Z") :input '("text") :output :string)`, `"TEXT", NIL, 0`],
  [
    `(with-input-from-string (in "text") (uiop:run-program "cat" :input in :output :string))`,
    `"text", NIL, 0`,
  ],
  [`(with-output-to-string (*standard-output*) (uiop:run-program "printf a" :output t))`, `"a"`],
  [`(uiop:run-program "pwd" :directory "/" :output :line)`, `"/", NIL, 0`],
  [
    `(handler-case (uiop:run-program "exit 4") (uiop:subprocess-error (e)
       (uiop:subprocess-error-code e)))`,
    `4`,
  ],
  [
    `(let ((process (uiop:launch-program '("cat") :input :stream :output :stream)))
       (write-line "a" (uiop:process-info-input process)) (close
       (uiop:process-info-input process)) (list (read-line (uiop:process-info-output process))
       (uiop:wait-process process)))`,
    `("a" 0)`,
  ],
  [
    `(let ((process (uiop:launch-program '("sleep" "60"))))
       (uiop:terminate-process process) (uiop:wait-process process))`,
    `143, 15`,
  ],
  [`(uiop:escape-sh-command '("a" "b c" "$d"))`, `"a \\"b c\\" \\"\\\\$d\\""`],
]);
