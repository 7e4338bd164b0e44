import { lispCases, signals } from "../../support/lisp.ts";
import { scratchFolder } from "../../support/scratch-files.ts";
import { writeFiles } from "../../support/systems.ts";

const folder = scratchFolder();
writeFiles(folder, { "a*[1].txt": "12345" });
const file = `"${folder}/a*[1].txt"`;

lispCases("sb-posix", [
  [`(progn (require :sb-posix) (sb-posix:stat-size (sb-posix:stat ${file})))`, "5"],
  [`(sb-posix:s-isdir (sb-posix:stat-mode (sb-posix:stat #p"${folder}/")))`, "T"],
  [
    `(progn (sb-posix:symlink "a*[1].txt" "${folder}/link")
            (list (sb-posix:readlink "${folder}/link")
                  (sb-posix:s-islnk (sb-posix:stat-mode (sb-posix:lstat "${folder}/link")))))`,
    `("a*[1].txt" T)`,
  ],
  [`(progn (sb-posix:utime ${file} 5 7) (sb-posix:stat-mtime (sb-posix:stat ${file})))`, "7"],
  [
    `(handler-case (sb-posix:rmdir "${folder}/none")
       (sb-posix:syscall-error (c) (= (sb-posix:syscall-errno c) sb-posix:enoent)))`,
    "T",
  ],
  [
    `(multiple-value-bind (descriptor name) (sb-posix:mkstemp "${folder}/tXXXXXX")
       (with-open-stream (out (sb-sys:make-fd-stream descriptor :output t)) (write-string "abc" out))
       (uiop:read-file-string name))`,
    `"abc"`,
  ],
  [
    `(sb-posix:open ${file} (logior sb-posix:o-creat sb-posix:o-excl))`,
    signals("sb-posix:syscall-error"),
  ],
  [`(list (sb-posix:getuid) (sb-posix:kill (sb-posix:getpid) 0))`, `(${process.getuid?.()} 0)`],
]);

lispCases("sb-concurrency and timers", [
  [
    `(let ((queue (sb-concurrency:make-queue :initial-contents '(1))))
       (sb-concurrency:dequeue queue)
       (sb-concurrency:enqueue 2 queue)
       (sb-concurrency:enqueue 3 queue)
       (sb-concurrency:list-queue-contents queue))`,
    "(2 3)",
  ],
  [
    `(let ((box (sb-concurrency:make-mailbox)) (gate (sb-concurrency:make-gate)))
       (sb-thread:make-thread (lambda ()
                                (sb-concurrency:wait-on-gate gate)
                                (dotimes (i 200) (sb-concurrency:send-message box i))))
       (list (sb-concurrency:receive-message box :timeout 0.01)
             (sb-concurrency:open-gate gate)
             (loop repeat 200 sum (sb-concurrency:receive-message box))))`,
    "(NIL T 19900)",
  ],
  [
    `(let* ((count 0) (timer (sb-ext:make-timer (lambda () (incf count)) :thread t)))
       (sb-ext:schedule-timer timer 0 :repeat-interval 0.01)
       (sb-ext:wait-for (> count 2))
       (list (sb-ext:timer-scheduled-p timer) (sb-ext:unschedule-timer timer) (sb-ext:list-all-timers)))`,
    "(T NIL NIL)",
  ],
]);

lispCases("SBCL's lesser names", [
  [
    `(list (sb-rotate-byte:rotate-byte 1 (byte 8 0) #x181) (sb-rotate-byte:rotate-byte -1 (byte 4 4) #x1f))`,
    "(259 143)",
  ],
  [
    `(mapcar #'sb-ext:valid-type-specifier-p
             '(fixnum (or null (mod 3)) (function (t) t) (or null unheard-of) (integer a) 5))`,
    "(T T T NIL NIL NIL)",
  ],
  [
    `(ext:with-float-traps-masked ()
       (sb-int:set-floating-point-modes :traps '(:invalid))
       (list (ext:float-infinity-p (/ 1.0 0.0)) (getf (sb-int:get-floating-point-modes) :traps)))`,
    "(T (:INVALID))",
  ],
  [`(funcall (sb-int:named-lambda twice (x) (* 2 x)) 4)`, "8"],
  [
    `(progn (defun one (a) a) (multiple-value-list (sb-introspect:function-lambda-list 'one)))`,
    "((A) NIL)",
  ],
  [`(eq 'clos::standard-class 'standard-class)`, "T"],
]);

lispCases("sb-thread tells a thread that returned from one that did not", [
  [`(sb-thread:join-thread (sb-thread:make-thread #'floor :arguments '(7 2)))`, "3, 1"],
  [
    `(sb-thread:join-thread (sb-thread:make-thread #'sb-thread:abort-thread) :default 0)`,
    "0, :ABORT",
  ],
  [
    `(sb-thread:join-thread (sb-thread:make-thread #'sb-thread:abort-thread))`,
    signals("sb-thread:join-thread-error"),
  ],
  [
    `(list (sb-thread:main-thread-p)
           (sb-thread:join-thread (sb-thread:make-thread #'sb-thread:main-thread-p)))`,
    "(T NIL)",
  ],
]);
