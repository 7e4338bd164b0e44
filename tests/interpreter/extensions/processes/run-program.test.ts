import { lispCases, signals } from "../../../support/lisp.ts";
import { fileSetup, scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();

lispCases(
  "waiting for a program",
  [
    [`(stream-lines (ext:run-program "echo" '("$HOME; *" "é")))`, '("$HOME; * é")'],
    ['(nth-value 1 (shell "exit 3"))', "3"],
    ['(ext:external-process-status (nth-value 2 (shell "kill -9 $$")))', ":SIGNALED, 9"],
    ['(ext:external-process-status (nth-value 2 (shell "kill -40 $$")))', ":SIGNALED, 40"],
    ['(stream-lines (shell "echo a; echo b >&2; echo c"))', '("a" "b" "c")'],
    ['(stream-lines (shell "echo long; echo b >/dev/stderr; echo c"))', '("long" "b" "c")'],
    [
      '(with-output-to-string (s) (shell "printf long; printf b >/dev/stdout" :output s))',
      '"longb"',
    ],
    ['(stream-lines (shell "yes | head -1"))', '("y")'],
    ['(nth-value 1 (shell "sleep 20 & exit 4"))', "4"],
    [
      `(progn (shell "echo 'echo bare' >script; chmod +x script" :directory "./")
              (read-line (ext:run-program "./script" nil :directory "./")))`,
      '"bare", NIL',
    ],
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
  [
    '(stream-lines (shell "for i in 1 2; do echo o$i; echo e$i >/dev/stderr; done" :wait nil))',
    '("o1" "e1" "o2" "e2")',
  ],
  [
    `(multiple-value-bind (stream code process) (shell "cat /dev/stdin" :wait nil)
       (dotimes (i 200000) (write-line "more than any pipe holds" stream))
       (close (ext:external-process-input process))
       (list code (ext:external-process-wait process t) (length (stream-lines stream))))`,
    "(NIL :EXITED 200000)",
  ],
  ['(stream-lines (shell "seq 100000 >&2; echo done" :wait nil :error :stream))', '("done")'],
  [
    `(let ((before (length (directory "/proc/self/fd/*" :resolve-symlinks nil))))
       (dotimes (i 200) (read-line (shell "echo a" :wait nil)))
       (< (length (directory "/proc/self/fd/*" :resolve-symlinks nil)) (+ before 100)))`,
    "T",
  ],
  ['(ext:run-program "cleat-no-such-program" nil :wait nil)', signals("simple-error")],
]);

lispCases("files that other programs make", [
  [
    `(progn (shell "mkdir odd; cd odd; d=$(printf 'd\\\\351'); mkdir $d; echo x >$d/$(printf 'f\\\\377.txt')"
                   :directory "./")
            (destructuring-bind (file) (directory "odd/**/*.txt")
              (list (map 'list #'char-code (pathname-name file))
                    (lines file)
                    (stream-lines (ext:run-program "cat" (list file)))
                    (lines (rename-file (put file "y") "g"))
                    (mapcar #'delete-file (directory "odd/*/*.txt")))))`,
    '((102 56575) ("x") ("x") ("y") (T))',
  ],
  [
    `(let ((writer (progn (shell "mkfifo fifo" :directory "./")
                          (shell "exec >fifo; read line; echo $line" :directory "./" :wait nil))))
       (with-open-file (in "fifo")
         (list (listen in)
               (read-char-no-hang in)
               (progn (write-line "late" writer) (finish-output writer) (stream-lines in)))))`,
    '(NIL NIL ("late"))',
  ],
]);
