import { lispCases, signals } from "../../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();

lispCases(
  "waiting for a program",
  [
    [`(stream-lines (ext:run-program "echo" '("$HOME; *" "é")))`, '("$HOME; * é")'],
    ['(nth-value 1 (shell "exit 3"))', "3"],
    ['(ext:external-process-status (nth-value 2 (shell "kill -9 $$")))', ":SIGNALED, 9"],
    ['(stream-lines (shell "echo a; echo b >&2; echo c"))', '("a" "b" "c")'],
    [
      '(stream-lines (ext:external-process-error-stream (nth-value 2 (shell "echo b >&2" :error :stream))))',
      '("b")',
    ],
    [
      '(with-output-to-string (s) (shell "tr a b" :input (make-string-input-stream "aéa") :output s))',
      '"béb"',
    ],
    ['(progn (shell "cat" :input (put "in" "x") :output "out") (lines "out"))', '("x")'],
    [`(stream-lines (shell "echo $A" :environ '("A=b=c")))`, '("b=c")'],
    ['(stream-lines (shell "pwd" :directory "./"))', `("${folder}")`],
    ['(length (stream-lines (shell "seq 700000")))', "700000"],
    ['(ext:run-program "cleat-no-such-program" nil)', signals("error")],
    [
      '(progn (ignore-errors (ext:run-program "./none" nil :output (put "out" "old"))) (lines "out"))',
      '("old")',
    ],
    ['(ext:run-program "echo" (list (string (code-char 0))))', signals("simple-error")],
    ['(ext:run-program "echo" (list 1))', signals("type-error")],
  ],
  `${fileSetup(folder)}
   (defun shell (script &rest options) (apply #'ext:run-program "sh" (list "-c" script) options))`,
);

lispCases("a program in the background", [
  [
    `(multiple-value-bind (stream code process) (ext:run-program "cat" nil :wait nil)
       (write-line "ping" stream)
       (finish-output stream)
       (list code (read-line stream) (listen stream) (ext:external-process-status process)
             (close (ext:external-process-input process)) (read-line stream nil :end)
             (multiple-value-list (ext:external-process-wait process t))))`,
    '(NIL "ping" NIL :RUNNING T :END (:EXITED 0))',
  ],
  [
    `(let ((process (nth-value 2 (ext:run-program "sleep" '("60") :wait nil))))
       (ext:terminate-process process)
       (ext:external-process-wait process t))`,
    ":SIGNALED, 15",
  ],
  ['(length (stream-lines (shell "seq 100000" :wait nil)))', "100000"],
  ['(ext:run-program "cleat-no-such-program" nil :wait nil)', signals("simple-error")],
]);
