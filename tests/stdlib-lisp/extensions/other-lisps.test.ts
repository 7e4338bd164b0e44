import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CLEAT, lispCases, signals } from "../../support/lisp.ts";

lispCases("infinities, NaNs and bits", [
  [`(> ext:single-float-positive-infinity most-positive-double-float)`, "T"],
  [
    `(list (ext:single-float-bits -1.0) (ext:double-float-bits 1d0))`,
    "(3212836864 4607182418800017408)",
  ],
  [
    `(list (ext:bits-double-float 4607182418800017408) (sb-kernel:make-single-float -1082130432))`,
    "(1.0d0 -1.0)",
  ],
  [`(ext:bits-single-float -1)`, signals("type-error")],
  [
    `(ext:with-float-traps-masked (:divide-by-zero)
       (let ((zero (- 1d0 1d0))) (eql (/ -1d0 zero) ext:double-float-negative-infinity)))`,
    "T",
  ],
  [
    `(ext:with-float-traps-masked (:divide-by-zero) (* 1d300 1d300))`,
    signals("floating-point-overflow"),
  ],
  [`(ext:with-float-traps-masked (:invalid) (ext:float-nan-p (/ 0.0 0.0)))`, "T"],
  [`(ext:with-float-traps-masked t (/ 1 0))`, signals("division-by-zero")],
  [
    `(let ((text (with-standard-io-syntax (prin1-to-string ext:single-float-negative-infinity))))
       (list text (eql (read-from-string text) ext:single-float-negative-infinity)))`,
    `("#.EXT:SINGLE-FLOAT-NEGATIVE-INFINITY" T)`,
  ],
  [
    `(let ((*read-eval* nil)) (write-to-string ext:double-float-positive-infinity :readably t))`,
    signals("print-not-readable"),
  ],
  [`(/ 1d0 0d0)`, signals("division-by-zero")],
]);

lispCases("the names of ECL and SBCL", [
  [`(list (eq 'clos:class-slots 'sb-mop:class-slots) (eq 'si:getenv 'ext:getenv))`, "(T T)"],
  [
    `(progn (defun f (a &optional b) (list a b)) (values (ext:function-lambda-list #'f)))`,
    "(A &OPTIONAL B)",
  ],
  [`(eq 'impl-specific-gray:fundamental-stream 'gray:fundamental-stream)`, "T"],
  [
    `(progn (defgeneric combined (x))
            (let ((method (defmethod combined (x) (list x))))
              (funcall (c2mop:compute-effective-method-function
                        #'combined (list 'cons 0 (list 'call-method method)) '())
                       1)))`,
    "(0 1)",
  ],
  [
    `(progn (defun tracing (x) (list (first (sb-debug:list-backtrace)) x)) (first (tracing 5)))`,
    "(TRACING 5)",
  ],
  [`(sb-ext:string-to-octets "é" :external-format :utf-8 :null-terminate t)`, "#(195 169 0)"],
  [`(sb-ext:octets-to-string #(97 233) :external-format :latin-1)`, `"aé"`],
  [`(sb-ext:octets-to-string #(97 233))`, signals("error")],
  [`(sb-ext:octets-to-string #(97 256))`, signals("type-error")],
  [`(sb-ext:octets-to-string (sb-ext:string-to-octets "añb😀c" :start 1) :end 7)`, `"ñb😀"`],
  [`(sb-ext:octets-to-string (sb-ext:string-to-octets ""))`, `""`],
  [`(sb-ext:octets-to-string #(97 233) :external-format '(:utf-8 :replacement #\\?))`, `"a?"`],
  [`(sb-ext:string-to-octets "aλ" :external-format '(:latin-1 :replacement #\\?))`, "#(97 63)"],
  [`(sb-ext:string-to-octets "aλ" :external-format :latin-1)`, signals("error", /955/)],
  [`(sb-ext:process-exit-code (sb-ext:run-program "sh" '("-c" "exit 3") :search t))`, "3"],
  [
    `(= (random 1000000 (sb-ext:seed-random-state 7)) (random 1000000 (sb-ext:seed-random-state 7)))`,
    "T",
  ],
  [
    `(progn (defun same-length-p (a b) (= (length a) (length b)))
            (sb-ext:define-hash-table-test same-length-p length)
            (let ((table (make-hash-table :test 'same-length-p)))
              (setf (gethash "ab" table) 1)
              (values (gethash "cd" table))))`,
    "1",
  ],
  [
    `(catch 'out (let ((ext:*invoke-debugger-hook* (lambda (c hook) hook (throw 'out (princ-to-string c)))))
                   (break "here")))`,
    `"here"`,
  ],
  [
    `(let ((server (make-instance 'sb-bsd-sockets:inet-socket :type :stream :protocol :tcp))
           (client (make-instance 'sb-bsd-sockets:inet-socket :type :stream :protocol :tcp)))
       (sb-bsd-sockets:socket-bind server #(127 0 0 1) 0)
       (sb-bsd-sockets:socket-listen server 1)
       (multiple-value-call #'sb-bsd-sockets:socket-connect client (sb-bsd-sockets:socket-name server))
       (let ((peer (sb-bsd-sockets:socket-accept server)))
         (write-line "hello" (sb-bsd-sockets:socket-make-stream client :output t))
         (sb-bsd-sockets:socket-close client)
         (prog1 (read-line (sb-bsd-sockets:socket-make-stream peer :input t))
           (mapc #'sb-bsd-sockets:socket-close (list peer server)))))`,
    `"hello"`,
  ],
]);

lispCases("SBCL's conditions and small utilities", [
  [`(handler-case (funcall (lambda (x) x)) (sb-int:simple-program-error () 1))`, "1"],
  [
    `(handler-case (error 'sb-int:simple-parse-error :format-control "~a" :format-arguments '(1))
       (parse-error (c) (princ-to-string c)))`,
    `"1"`,
  ],
  [`(sb-ext:save-lisp-and-die "app" :executable t)`, signals("error", "--build")],
  [`(let ((sum 0)) (sb-int:dovector (x #(1 2) sum) (incf sum x)))`, "3"],
  [
    `(mapcar #'sb-ext:float-denormalized-p (list least-positive-double-float 0.0 1.0))`,
    "(T NIL NIL)",
  ],
  [`(mapcar #'sb-ext:process-p (list (sb-ext:run-program "/bin/true" '()) 1))`, "(T NIL)"],
  [
    `(format nil "~a" (mapcar #'ext:function-lambda-list
                              (list (lambda (a &optional b) (list a b)) (lambda (a &key b) (list a b)))))`,
    `"((ARG0 &OPTIONAL ARG1) (ARG0 &REST MORE))"`,
  ],
]);

test.each([
  ["(quit)", 0, ""],
  ["(defun main () (exit :code 3)) (compile 'main) (unwind-protect (main) (princ 1))", 3, "1"],
  ["(quit :unix-status 4)", 4, ""],
  ["(exit 5)", 5, ""],
  ["(defun main () (gc :full t) (consp *posix-argv*)) (princ (main))", 0, "T"],
  [`(princ (octets-to-string (string-to-octets "abc")))`, 0, "abc"],
  ["(princ (fboundp 'quit)) (defgeneric quit (x) (:method (x) x)) (princ (quit 6))", 0, "NIL6"],
])("SBCL's bare names in CL-USER: %s", (source, status, stdout) => {
  const run = spawnSync(process.execPath, [CLEAT, "-e", source], { encoding: "utf8" });
  expect(run).toMatchObject({ status, stdout, stderr: "" });
});
