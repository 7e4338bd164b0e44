import { expect, test } from "vitest";
import { evaluate, lispCases, signals } from "../../../support/lisp.ts";

lispCases("the JS package", [
  ['(js:global "Math" "PI")', "3.141592653589793d0"],
  ['(funcall (js:global :parse-int) "ff" 16)', "255"],
  ['(js:call "abc" :to-upper-case)', '"ABC"'],
  [
    '(js:call (js:global "JSON") :stringify (js:object :max-age 1 "X" (list nil t js:+false+)))',
    String.raw`"{\"maxAge\":1,\"X\":[null,true,false]}"`,
  ],
  [
    "(let ((object (js:object :items (js:array 1)))) (setf (js:get object :items 1) 2) (js:get object :items))",
    "(1 2)",
  ],
  [
    '(let ((map (js:new "Map"))) (js:call map :set 1 2) (list (js:get map :size) (gethash 1 (js:to-lisp map))))',
    "(1 2)",
  ],
  [
    '(js:call (js:keeping-objects (js:call (js:global "Buffer") :from "hi")) :to-string "hex")',
    '"6869"',
  ],
  [
    `(funcall (js:new "Function" "b" "return b.toString('base64')") (js:call (js:global "Buffer") :from "hi"))`,
    '"aGk="',
  ],
  [
    `(let* ((whole (make-array 4 :element-type '(unsigned-byte 8) :initial-element 0))
            (part (make-array 2 :element-type '(unsigned-byte 8) :displaced-to whole :displaced-index-offset 1)))
       (js:call (js:call (js:global "Buffer") :from "hi") :copy part)
       (funcall (js:new "Function" "b" "b[3] = 7") whole)
       whole)`,
    "#(0 104 105 7)",
  ],
  [
    `(let* ((octets (js:call (js:global "Buffer") :from "a")) (kept (js:array)))
       (js:call kept :push octets)
       (js:call (js:array 1) :for-each (lambda (x) (setf (aref octets 0) x)) octets)
       (list octets (js:get kept 0)))`,
    "(#(1) #(97))",
  ],
  ['(js:get (js:require #p"package.json") :name)', '"cleat-lisp"'],
  ["(js:call '(1 2 3) :map (lambda (x) (* x x)))", "(1 4 9)"],
  ['(js:call (js:require "node:path") :join "a" "b")', '"a/b"'],
  [
    "(mapcar #'js:typeof (list js:+undefined+ (js:object) #'car))",
    '("undefined" "object" "function")',
  ],
  [
    "(list (search \"{ a: 1 }\" (prin1-to-string (js:object :a 1))) (typep (js:object) 'js:object) (typep 1 'js:object))",
    "(20 T NIL)",
  ],
  ["(block out (js:call '(1 2) :for-each (lambda (x) (return-from out x))))", "1"],
  ["(js:call '(1) :map (lambda (x) (car x)))", signals("type-error")],
  ["(js:call (js:object) :absent)", signals("js:error", /absent is not a method/)],
  ['(js:require "./no-such-module")', signals("js:error", /Cannot find module/)],
  ["(js:get nil :a)", signals("error", /no JavaScript properties/)],
  ["(setf (js:get (list 1) 0) 2)", signals("error", /would be lost/)],
]);

test("promises continue in Lisp, with conditions for rejections", async () => {
  evaluate(`(defvar *log* '())
            (flet ((note (item) (push item *log*)))
              (js:then (js:then 1 #'1+) #'note)
              (js:then (js:then 1 (lambda (x) (car x))) nil (lambda (c) (note (type-of c))))
              (js:then (js:call (js:global "Promise") :reject 7) nil (lambda (c) (note (js:error-value c)))))`);
  await new Promise((resolve) => setImmediate(resolve));
  expect(evaluate("(reverse *log*)")).toBe("(7 2 TYPE-ERROR)");
});
