import { expect, test } from "vitest";
import { runCleat } from "../../../ffi/support.ts";
import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "the limit on bindings",
  [
    ["(list (ext:set-limit 'ext:binding-stack 200) (nest 150) (nest 150))", "(200 150 150)"],
    [
      `(handler-case (nest 300)
         (ext:stack-overflow (c) (list (ext:stack-overflow-type c) (ext:stack-overflow-size c) *depth*)))`,
      "(EXT:BINDING-STACK 200 0)",
    ],
    [
      "(list (handler-bind ((ext:stack-overflow #'continue)) (nest 250)) (ext:get-limit 'ext:binding-stack))",
      "(250 300)",
    ],
    ["(ext:set-limit 'ext:binding-stack 0) (nest 1000)", "1000"],
  ],
  `(defvar *depth* 0)
   (defun nest (n) (if (zerop n) *depth* (let ((*depth* (1+ *depth*))) (nest (1- n)))))`,
);

lispCases("what cannot be set", [
  ["(ext:set-limit 'ext:c-stack 100000)", signals("error", /--stack-size/)],
  ["(ext:set-limit 'ext:frame-stack 100)", signals("error", /no such stack/)],
  ["(ext:set-limit 'ext:heap-size (expt 2 50))", signals("error", /--heap-size/)],
  ["(ext:get-limit 'other)", signals("type-error")],
]);

const HOARD = `(defun hoard (type &optional (count most-positive-fixnum))
                 (length (loop repeat count collect (make-array 1000 :element-type type))))`;

test.each(["t", "double-float"])("a lowered heap fills with %s, twice, and is handled", (type) => {
  const source = `${HOARD}
    (ext:set-limit 'ext:heap-size (* 60 1024 1024))
    (dotimes (i 2)
      (handler-case (unwind-protect (hoard '${type}) (princ "cleaned "))
        (ext:storage-exhausted (c) (format t "~a~%" c))))
    (dotimes (i 50) (hoard '${type} 1000))
    (princ (handler-bind ((ext:storage-exhausted #'continue)) (hoard '${type} 20000)))`;
  const line = "cleaned The heap is full, at its limit of 60 MB. EXT:SET-LIMIT sets another.\n";
  expect(runCleat(["-e", source])).toEqual({
    status: 0,
    stdout: `${line}${line}20000`,
    stderr: "",
  });
});

test("a heap that small arrays fill ends the command with one line", () => {
  const { status, stderr } = runCleat(["--heap-size", "128", "-e", `${HOARD} (hoard t)`]);
  const line = "cleat: The heap is full, at its limit of 128 MB. --heap-size sets another.\n";
  expect([status, stderr]).toEqual([1, line]);
});
